//! Output files: their content, and that they never cost the user another file.

use crate::sandbox::{PASSING, Sandbox};

#[test]
fn samples_and_serial_cover_the_run_and_change_no_result() {
    let sandbox = Sandbox::with(&[("a.ron", PASSING)]);
    let all = sandbox.exits(0, "run a.ron --json --samples s.csv --serial s.bin --report r.html");
    assert_eq!(all.stdout, sandbox.exits(0, "run a.ron --json").stdout);

    let table = sandbox.read("s.csv");
    assert_eq!(table.lines().next(), Some("t_s,red,ir"));
    let parse = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
    let rows: Vec<Vec<f64>> = table.lines().skip(1).map(parse).collect();
    assert!(rows.iter().all(|row| row.len() == 3));
    assert!(rows.windows(2).all(|pair| (1e-4..0.1).contains(&(pair[1][0] - pair[0][0]))));
    assert!(rows[0][0] < 0.1 && rows[rows.len() - 1][0] > 24.9);
    assert!(std::fs::read(sandbox.path("s.bin")).unwrap().len() > rows.len());

    let piped = sandbox.exits(0, "run a.ron --samples /dev/stdout");
    assert_eq!(piped.complains(&["passed"]).stdout, table);
}

#[test]
fn no_output_lands_on_an_input_or_on_another_output() {
    let scenario = r#"Scenario(patient: (sao2_percent: (file: "t.csv", column: "SpO2")))"#;
    let trend = "t_s,SpO2\n0,90\n4,94\n";
    let sandbox = Sandbox::with(&[("a.ron", scenario), ("t.csv", trend)]);
    for arguments in [
        "run a.ron --report ./a.ron",
        "run a.ron --samples t.csv",
        "run a.ron --samples x --serial ./x",
        "run a.ron --json --samples -",
        "test a.ron --junit t.csv",
        "calibrate a.ron --out a.ron",
    ] {
        sandbox.exits(2, arguments).complains(&["would overwrite"]);
    }
    assert_eq!([sandbox.read("a.ron"), sandbox.read("t.csv")], [scenario, trend]);
    assert!(!sandbox.has("x"));
}

#[test]
fn a_bad_path_is_refused_and_the_other_outputs_keep_their_old_content() {
    let sandbox = Sandbox::with(&[("a.ron", PASSING), ("r.html", "old"), ("folder/file", "")]);
    for (path, cause) in [("nowhere/s.csv", "folder does not exist"), ("folder", "names a folder")]
    {
        let printed = sandbox.exits(2, &format!("run a.ron --report r.html --samples {path}"));
        assert_eq!(printed.complains(&[path, cause]).stdout, "");
    }
    assert_eq!(sandbox.read("r.html"), "old");
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 3);
}

#[cfg(unix)]
#[test]
fn replacing_keeps_links_and_permissions_and_spares_open_readers() {
    use std::fs::{self, File, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = Sandbox::with(&[("a.ron", "Scenario(duration_s: 1)"), ("real.csv", "old")]);
    let mode = |name| fs::metadata(sandbox.path(name)).unwrap().permissions().mode() & 0o777;
    fs::set_permissions(sandbox.path("real.csv"), Permissions::from_mode(0o640)).unwrap();
    symlink("real.csv", sandbox.path("link.csv")).unwrap();
    symlink("a.ron", sandbox.path("trap.csv")).unwrap();
    let reader = File::open(sandbox.path("real.csv")).unwrap();

    sandbox.exits(0, "run a.ron --samples link.csv --report new.html");
    assert!(sandbox.path("link.csv").is_symlink());
    assert!(sandbox.read("real.csv").starts_with("t_s,"));
    assert_eq!(std::io::read_to_string(reader).unwrap(), "old");
    assert_eq!([mode("real.csv"), mode("new.html")], [0o640, mode("a.ron")]);
    sandbox.exits(2, "run a.ron --samples trap.csv").complains(&["would overwrite an input"]);
}

#[test]
fn no_output_replaces_the_firmware_s_files_or_another_scenario() {
    let sandbox = Sandbox::with(&[("a.ron", PASSING), ("b.ron", PASSING), ("mine", "precious")]);
    for command in ["run a.ron --report", "test a.ron --junit", "calibrate --out"] {
        sandbox.exits(2, &format!("{command} mine --firmware-cmd ./mine")).complains(&["input"]);
    }
    sandbox.exits(2, "calibrate --out b.ron").complains(&["not a calibration"]);
    assert_eq!([sandbox.read("mine"), sandbox.read("b.ron")], ["precious", PASSING]);
}

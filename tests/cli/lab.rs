//! `oxitwin lab`, from a client's side of the socket.

use crate::sandbox::{Sandbox, assert_has};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::process::{Child, Stdio};

struct Lab {
    server: Child,
    port: u16,
}

impl Lab {
    fn start(sandbox: &Sandbox, arguments: &str) -> Self {
        let mut command = sandbox.command(&format!("lab --no-open --port 0 {arguments}"));
        let mut server = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(server.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let port = line.split_once("http://127.0.0.1:").unwrap().1.trim_end_matches(['/', '\n']);
        Self { server, port: port.parse().unwrap() }
    }

    fn plain() -> Self {
        Self::start(&Sandbox::with(&[]), "")
    }

    /// Sends bytes, in which `HOST` stands for the server's own name and port.
    fn open(&self, request: &str) -> TcpStream {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap();
        let host = format!("127.0.0.1:{}", self.port);
        stream.write_all(request.replace("HOST", &host).as_bytes()).unwrap();
        stream
    }

    fn send(&self, request: &str) -> String {
        response(self.open(request))
    }

    fn ask(&self, request: &Value) -> Value {
        let response = self.send(&post("Host: HOST\r\nOrigin: http://HOST", &request.to_string()));
        serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap()
    }
}

impl Drop for Lab {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

fn response(mut stream: TcpStream) -> String {
    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    response
}

fn post(headers: &str, body: &str) -> String {
    let content = format!("Content-Type: application/json\r\nContent-Length: {}", body.len());
    format!("POST /api HTTP/1.1\r\n{headers}\r\n{content}\r\n\r\n{body}")
}

fn get(path: &str) -> String {
    format!("GET {path} HTTP/1.1\r\nHost: HOST\r\n\r\n")
}

fn run(text: &str) -> Value {
    json!({ "ask": "run", "text": text })
}

#[test]
fn the_page_is_embedded_and_nothing_else_is_served() {
    let sandbox = Sandbox::with(&[("secret.js", "x"), ("page/index.html", "mine")]);
    let (embedded, from_disk) = (Lab::start(&sandbox, ""), Lab::start(&sandbox, "--page page"));
    assert_has(
        &embedded.send(&get("/backend.js?v=1")),
        &["200 OK", "text/javascript", "default-src 'none'", "frame-ancestors 'none'", "export"],
    );
    assert_has(&from_disk.send(&get("/")), &["text/html", "mine"]);
    let absolute = format!("/{}", sandbox.path("secret.js").display());
    for path in ["/secret.js", "/../secret.js", "/%2e%2e/secret.js", &absolute] {
        for lab in [&embedded, &from_disk] {
            assert_has(&lab.send(&get(path)), &["404 Not Found"]);
        }
    }
}

#[test]
fn a_run_gives_the_numbers_of_the_command_line() {
    let (lab, set) = (Lab::plain(), [["duration_s", "20"], ["patient.sao2_percent", "88"]]);
    let edit = lab.ask(&json!({ "ask": "edit", "text": "Scenario()", "set": set }));
    let text = edit["text"].as_str().unwrap();
    let printed = Sandbox::with(&[("saved.ron", text)]).exits(0, "run saved.ron --json").json();
    assert_eq!(lab.ask(&run(text))["outcome"], printed);
}

#[test]
fn every_scenario_on_offer_is_within_the_limits() {
    let lab = Lab::plain();
    let catalog = lab.ask(&json!({ "ask": "catalog" }));
    let scenarios = catalog["scenarios"].as_array().unwrap();
    assert!(scenarios.len() > 50);
    for scenario in scenarios {
        let answer = lab.ask(&json!({ "ask": "spectra", "text": scenario["text"], "t_s": 0 }));
        assert_eq!(answer["error"], Value::Null, "{}", scenario["name"]);
    }
}

#[test]
fn foreign_and_malformed_requests_are_refused() {
    let (lab, body) = (Lab::plain(), r#"{"ask": "edit", "text": "Scenario()"}"#);
    let ours = post("Host: HOST", body);
    for (request, status) in [
        (post(&format!("Host: localhost:{}", lab.port), body), "200"),
        (get("/backend.js").replace("HOST", &format!("example.invalid:{}", lab.port)), "403"),
        (post("Host: HOST.example.invalid", body), "403"),
        (post("Host: HOST\r\nHost: example.invalid", body), "403"),
        (post("Accept: */*", body), "403"),
        (post("Host: HOST\r\nOrigin: http://example.invalid", body), "403"),
        (post("Host: HOST\r\nOrigin: http://127.0.0.1:1", body), "403"),
        (post("Host: HOST\r\nOrigin: null", body), "403"),
        (ours.replace("application/json", "text/plain"), "415"),
        (ours.replace("Content-Length", "Length"), "411"),
        (ours.replace("POST", "PUT"), "405"),
        (post("Host: HOST", &" ".repeat(300_000)), "413"),
        (post(&format!("Host: HOST\r\nCookie: {}", "x".repeat(50_000)), body), "431"),
        ("\0\0\0\r\n\r\n".into(), "400"),
    ] {
        assert_eq!(&lab.send(&request)[9..12], status, "{request:.200}");
    }
    assert_has(&lab.send(&post("Host: HOST", "{")), &["malformed"]);
}

#[test]
fn a_scenario_gets_no_files_no_programs_and_bounded_work() {
    let sandbox = Sandbox::with(&[("a.csv", "t,SpO2\n0,90\n60,80\n")]);
    let lab = Lab::start(&sandbox, "");
    let fine = "hardware: (an2313: (carrier: (frequency_hz: 20000, steps_per_period: 128)))";
    for (fields, cause) in [
        (r#"patient: (sao2_percent: (file: "a.csv", column: "SpO2"))"#, "cannot read files"),
        (r#"calibration: "a.csv""#, "cannot read files"),
        (r#"recording: (file: "a.csv")"#, "cannot read recordings"),
        (r#"firmware: "own""#, "starts no program"),
        ("duration_s: 601", "up to 600 s"),
        (fine, "2560000 steps a second"),
        (&format!("events: [{}]", "(what: Tapping),".repeat(101)), "up to 100 events"),
        (&" ".repeat(70_000), "up to 64 KiB"),
    ] {
        let text = format!("Scenario({fields})");
        let scope =
            json!({ "ask": "scope", "text": text, "stage": "adc", "from_s": 0, "span_s": 1 });
        for request in [run(&text), scope] {
            assert_has(&lab.ask(&request)["error"].to_string(), &[cause]);
        }
    }
}

#[test]
fn silent_clients_block_nobody_and_are_dropped() {
    let lab = Lab::plain();
    let unfinished = post("Host: HOST", "{}").replace("{}", "{");
    let mut silent: Vec<_> = (0..100).map(|n| lab.open(["", "GE", &unfinished][n % 3])).collect();
    assert!(lab.ask(&run("Scenario(duration_s: 1)"))["outcome"].is_object());
    assert_eq!(response(silent.remove(0)), "", "the oldest makes room");
    assert_has(&response(silent.pop().unwrap()), &["408 Request Timeout"]);
}

#[test]
fn work_beyond_eight_at_once_is_turned_away() {
    let lab = Lab::plain();
    let slow =
        run("Scenario(duration_s: 600, hardware: (an2313: (carrier: (steps_per_period: 48))))");
    let (answered, answers) = std::sync::mpsc::channel();
    for _ in 0..9 {
        let (mut stream, answered) =
            (lab.open(&post("Host: HOST", &slow.to_string())), answered.clone());
        std::thread::spawn(move || {
            let mut status = [0; 12];
            _ = stream.read_exact(&mut status).map(|()| answered.send(status));
        });
    }
    assert_eq!(&answers.recv().unwrap(), b"HTTP/1.1 503");
    assert_has(&lab.send(&get("/backend.js")), &["200 OK"]);
}

#[test]
fn a_teacher_adds_and_replaces_lessons_and_hears_of_false_claims() {
    let built_in = include_str!("../../crates/lab/lessons/02-two-colours.ron");
    let draft = built_in.replace("near 800", "near 700").replace("is: 800", "is: 700");
    let sandbox = Sandbox::with(&[
        ("mine/1-extra.ron", built_in),
        ("mine/two-colours.ron", &draft),
        ("broken/a.ron", "Lesson(titel: 1)"),
    ]);
    let mut lab = Lab::start(&sandbox, "--lessons mine");
    let lessons = lab.ask(&json!({ "ask": "catalog" }))["lessons"].as_array().unwrap().clone();
    assert_has(&lessons[1].to_string(), &["near 700", r#""kind":"slider""#, r#""kind":"spectra""#]);
    assert_eq!(lessons.last().unwrap()["id"], "extra");
    lab.server.kill().unwrap();
    let warnings = std::io::read_to_string(lab.server.stderr.take().unwrap()).unwrap();
    assert_has(&warnings, &["two-colours.ron", "not 700 ± 5"]);

    sandbox.exits(2, "lab --no-open --lessons broken").complains(&["a.ron:1:", "titel"]);
    sandbox.exits(2, "lab --no-open --lessons absent").complains(&["cannot read absent"]);
}

#[test]
fn a_port_that_is_taken_is_named() {
    let lab = Lab::plain();
    let again = Sandbox::with(&[]).exits(2, &format!("lab --no-open --port {}", lab.port));
    again.complains(&[&format!("cannot listen on port {}", lab.port), "--port 0"]);
}

use oxitwin_recording::decode_text;

use crate::{query, read, refusal};

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let mut files = vec![encoding_rs::WINDOWS_1252.encode(text).0.into_owned()];
    for text in [text.to_owned(), format!("\u{feff}{text}")] {
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        files.push(text.into_bytes());
    }
    files
}

#[test]
fn every_encoding_and_line_end_reads_alike() {
    let clean = "Zeit (s);Sättigung – %\n\n0;97\n1;96\n";
    for line_end in ["\n", "\r\n", "\r", "\r\r\n"] {
        for file in encodings(&clean.replace('\n', line_end)) {
            assert_eq!(decode_text(&file).unwrap(), clean);
            assert_eq!(read(&file, &query("sättigung")).points, [(0.0, 97.0), (1.0, 96.0)]);
        }
    }
}

#[test]
fn short_texts_survive() {
    for text in ["", "a", "a\n\nb"] {
        for file in encodings(text) {
            assert_eq!(decode_text(&file).unwrap(), text, "{file:?}");
        }
    }
}

#[test]
fn a_late_accent_is_decoded() {
    let file = [&b"plain\n".repeat(5000)[..], b"caf\xE9"].concat();
    assert!(decode_text(&file).unwrap().ends_with("plain\ncafé"));
}

#[test]
fn binary_files_are_named() {
    let every_byte: Vec<u8> = (0..=255).collect();
    for (file, name) in [
        (&b"PK\x03\x04.."[..], "xlsx"),
        (b"%PDF-1.7", "PDF"),
        (&every_byte, "binary"),
        (&[0; 64], "binary"),
    ] {
        assert!(decode_text(file).unwrap_err().to_string().contains(name), "{name}");
    }
}

#[test]
fn an_endless_line_is_refused() {
    let error = oxitwin_recording::read_trend(std::io::repeat(b'7'), &query("1")).unwrap_err();
    assert_eq!(error.to_string(), "line 1: longer than 64 KiB; a table has one row a line");
}

#[test]
fn files_with_no_table_are_explained() {
    assert_eq!(refusal("\n \n", &query("1")), "the file is empty");
    assert!(refusal("Time,SpO2\n", &query("1")).starts_with("found no rows of numbers"));
    assert!(refusal("<html>\n<p>x</p>", &query("1")).contains("XML or HTML"));
}

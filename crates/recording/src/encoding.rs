//! Tells from a file's first bytes whether it is text, and in which encoding.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::Error;

const SIGNATURES: [(&[u8], &str); 13] = [
    (b"PK\x03\x04", "a zip archive or a workbook (xlsx, ods); unpack it or save the sheet as CSV"),
    (b"\xD0\xCF\x11\xE0", "an Excel or Word file (xls, doc); save it as CSV or plain text"),
    (b"\x1F\x8B", "a gzip archive; unpack it first"),
    (b"7z\xBC\xAF", "a 7z archive; unpack it first"),
    (b"\xFD7zXZ", "an xz archive; unpack it first"),
    (b"%PDF-", "a PDF document; export the data as CSV"),
    (b"{\\rtf", "rich text (RTF); save it as plain text"),
    (b"\x89PNG", "a PNG image, not text"),
    (b"\xFF\xD8\xFF", "a JPEG image, not text"),
    (b"SQLite format 3", "an SQLite database; export the table as CSV"),
    (b"MATLAB 5.0", "a MATLAB file; export the data as CSV"),
    (b"\xFF\xFE\0\0", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xFE\xFF", "UTF-32 text; save it as UTF-8"),
];

/// The byte order if `head` is UTF-16, `None` if it is other text, and an error if it is not text.
pub(crate) fn sniff_utf16(head: &[u8]) -> Result<Option<&'static Encoding>, Error> {
    if let Some((_, what)) = SIGNATURES.iter().find(|(signature, _)| head.starts_with(signature)) {
        return Err(Error::new(format!("this is {what}")));
    }
    if is_edf(head) {
        return Err(Error::new("this is an EDF recording, not text"));
    }
    let utf16 = match Encoding::for_bom(head) {
        Some((encoding, _)) => Some(encoding).filter(|&encoding| encoding != UTF_8),
        None => utf16_by_zeros(head),
    };
    let (text, _) = utf16.unwrap_or(UTF_8).decode_without_bom_handling(head);
    // Loggers pad a file with zeros, and a serial line adds the odd stray byte.
    let text = text.trim_end_matches('\0');
    let controls = text.bytes().filter(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)).count();
    if controls * 25 > text.chars().count() || (text.is_empty() && head.len() > 2) {
        return Err(Error::new("this is a binary file, not text"));
    }
    Ok(utf16)
}

/// EDF opens with a padded version number and has a dd.mm.yy date at a fixed place.
pub(crate) fn is_edf(head: &[u8]) -> bool {
    head.starts_with(b"0       ")
        && matches!(
            head.get(168..176),
            Some([_, _, b'.' | b':' | b'/' | b'-', _, _, b'.' | b':' | b'/' | b'-', _, _])
        )
        && !head[..176].contains(&b'\n')
}

/// Digits, punctuation and Latin letters have a zero high byte.
fn utf16_by_zeros(head: &[u8]) -> Option<&'static Encoding> {
    let pairs = || head.as_chunks::<2>().0.iter();
    let little = pairs().filter(|[first, second]| *first != 0 && *second == 0).count();
    let big = pairs().filter(|[first, second]| *first == 0 && *second != 0).count();
    let (encoding, most, least) =
        if little > big { (UTF_16LE, little, big) } else { (UTF_16BE, big, little) };
    (most * 8 > head.len() && most > least * 4).then_some(encoding)
}

//! Bytes to lines of text, whatever the encoding and line end.

use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

use encoding_rs::WINDOWS_1252;
use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use crate::{Error, encoding::sniff_utf16};

const SNIFFED_BYTES: u64 = 8192;

/// Decodes UTF-8, UTF-16 (either with or without a byte-order mark) or Windows-1252, and turns every
/// line end into LF.
///
/// # Errors
/// The bytes are not text. The message says what they are, where a signature tells.
pub fn decode_text(bytes: &[u8]) -> Result<String, Error> {
    let mut lines = Lines::new(bytes, usize::MAX)?;
    let mut text = String::with_capacity(bytes.len());
    while let Some(line) = lines.next_line()? {
        text.push_str(&line.text);
        text.extend(line.is_terminated.then_some('\n'));
    }
    Ok(text)
}

#[derive(Debug)]
pub(crate) struct Line {
    /// From 1, as an editor counts.
    pub(crate) number: u64,
    pub(crate) text: String,
    pub(crate) is_terminated: bool,
}

type Decoder<R> = DecodeReaderBytes<Chain<Cursor<Vec<u8>>, R>, Vec<u8>>;

pub(crate) struct Lines<R> {
    reader: BufReader<Decoder<R>>,
    max_line_bytes: usize,
    count: u64,
    /// A run of CRs is one line end if LF follows and several if not, so it is read ahead.
    blanks_due: u64,
    /// Set once the text has proved not to be UTF-8.
    pub(crate) encoding: Option<&'static str>,
}

impl<R: Read> Lines<R> {
    pub(crate) fn new(mut source: R, max_line_bytes: usize) -> Result<Self, Error> {
        let mut head = Vec::new();
        source.by_ref().take(SNIFFED_BYTES).read_to_end(&mut head)?;
        let utf16 = sniff_utf16(&head)?;
        let decoder = DecodeReaderBytesBuilder::new()
            .encoding(utf16)
            .bom_sniffing(false)
            .build(Cursor::new(head).chain(source));
        let encoding = utf16.map(|encoding| encoding.name());
        Ok(Self {
            reader: BufReader::new(decoder),
            max_line_bytes,
            count: 0,
            blanks_due: 0,
            encoding,
        })
    }

    pub(crate) fn next_line(&mut self) -> Result<Option<Line>, Error> {
        self.count += 1;
        let mut bytes = Vec::new();
        let is_terminated = if self.blanks_due > 0 {
            self.blanks_due -= 1;
            true
        } else {
            self.read_line(&mut bytes)?
        };
        if bytes.is_empty() && !is_terminated {
            return Ok(None);
        }
        // Decided line by line: the first accent of a long file may come at its very end.
        let mut text = String::from_utf8(bytes).unwrap_or_else(|error| {
            self.encoding = Some(WINDOWS_1252.name());
            let bytes = error.as_bytes();
            WINDOWS_1252
                .decode_without_bom_handling(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes))
                .0
                .into_owned()
        });
        // Files joined end to end have a mark at each joint. Ctrl-Z is the DOS end of file.
        let kept = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\x1a']);
        if kept.len() < text.len() {
            text = kept.to_owned();
        }
        Ok(Some(Line { number: self.count, text, is_terminated }))
    }

    /// Returns whether a line end was found.
    fn read_line(&mut self, bytes: &mut Vec<u8>) -> Result<bool, Error> {
        loop {
            let buffer = self.reader.fill_buf()?;
            let end = buffer.iter().position(|byte| matches!(byte, b'\r' | b'\n'));
            let taken = end.unwrap_or(buffer.len());
            bytes.extend_from_slice(&buffer[..taken]);
            self.reader.consume(taken);
            if bytes.len() > self.max_line_bytes {
                let limit_kib = self.max_line_bytes / 1024;
                return Err(Error::at(
                    self.count,
                    format!("longer than {limit_kib} KiB; a table has one row a line"),
                ));
            }
            if end.is_some() || taken == 0 {
                let mut returns = 0_u64;
                while self.take(b'\r')? {
                    returns += 1;
                }
                if !self.take(b'\n')? {
                    self.blanks_due = returns.saturating_sub(1);
                }
                return Ok(end.is_some());
            }
        }
    }

    fn take(&mut self, byte: u8) -> io::Result<bool> {
        let found = self.reader.fill_buf()?.first() == Some(&byte);
        self.reader.consume(usize::from(found));
        Ok(found)
    }
}

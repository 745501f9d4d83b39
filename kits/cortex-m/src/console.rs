//! Lines of words and numbers on the host's stdin and stdout, through semihosting.

use heapless::Vec;
use semihosting::io::{self, Read, Write};
use semihosting::process::exit;

const BUFFER_BYTES: usize = 32;

pub type Word = Vec<u8, 16>;

/// Ends the run. oxitwin shows the reason.
pub fn fail(reason: &str) -> ! {
    if let Ok(mut stderr) = io::stderr() {
        // There is nowhere left to report a failure of these.
        let _ = stderr.write_all(reason.as_bytes());
        let _ = stderr.write_all(b"\n");
    }
    exit(1)
}

/// Reads word by word, since a whole line would swell the RAM figures.
pub struct Input {
    stdin: io::Stdin,
    buffer: [u8; BUFFER_BYTES],
    unread: core::ops::Range<usize>,
    line_has_ended: bool,
}

impl Input {
    pub fn open() -> Self {
        let stdin = io::stdin().unwrap_or_else(|_| fail("cannot open stdin"));
        Self { stdin, buffer: [0; BUFFER_BYTES], unread: 0..0, line_has_ended: true }
    }

    /// Passes over the rest of this line, and waits for the next one's first word.
    pub fn next_line(&mut self) -> Word {
        while !self.line_has_ended {
            self.word();
        }
        self.line_has_ended = false;
        self.word()
    }

    pub fn line_has_ended(&self) -> bool {
        self.line_has_ended
    }

    /// Empty at the end of the line.
    pub fn word(&mut self) -> Word {
        let mut word = Word::new();
        while !self.line_has_ended {
            match self.byte() {
                b' ' => break,
                b'\n' => self.line_has_ended = true,
                // A word that is cut short is longer than any that we know.
                byte => _ = word.push(byte),
            }
        }
        word
    }

    pub fn number<T: TryFrom<i64>>(&mut self) -> T {
        let number = integer(&self.word()).and_then(|number| number.try_into().ok());
        number.unwrap_or_else(|| fail("a number is missing or out of range"))
    }

    /// Exits at the end of stdin.
    fn byte(&mut self) -> u8 {
        loop {
            if let Some(&byte) = self.unread.next().and_then(|at| self.buffer.get(at)) {
                return byte;
            }
            match self.stdin.read(&mut self.buffer) {
                Ok(0) => exit(0),
                Ok(len) => self.unread = 0..len,
                Err(_) => fail("cannot read stdin"),
            }
        }
    }
}

/// `str::parse` would add a UTF-8 check, and a parser for each type, to the flash figures.
fn integer(word: &[u8]) -> Option<i64> {
    let digits = word.strip_prefix(b"-");
    let size = Some(digits.unwrap_or(word)).filter(|digits| !digits.is_empty())?;
    let size = size.iter().try_fold(0_u32, |size, &digit| {
        size.checked_mul(10)?.checked_add(char::from(digit).to_digit(10)?)
    })?;
    Some(if digits.is_some() { -i64::from(size) } else { size.into() })
}

pub struct Output {
    stdout: io::Stdout,
    buffer: Vec<u8, BUFFER_BYTES>,
}

impl Output {
    pub fn open() -> Self {
        let stdout = io::stdout().unwrap_or_else(|_| fail("cannot open stdout"));
        Self { stdout, buffer: Vec::new() }
    }

    pub fn text(&mut self, text: &str) {
        for byte in text.bytes() {
            while self.buffer.push(byte).is_err() {
                self.flush();
            }
        }
    }

    /// A line with a whole number.
    pub fn number(&mut self, name: &str, value: u32) {
        for text in [name, " ", itoa::Buffer::new().format(value), "\n"] {
            self.text(text);
        }
    }

    /// A line with `value` / 10^`places`, or with a dash.
    pub fn decimal(&mut self, name: &str, value: Option<u16>, places: u32) {
        self.text(name);
        let Some(value) = value.map(u32::from) else { return self.text(" -\n") };
        let one = 10_u32.pow(places);
        let mut digits = itoa::Buffer::new();
        self.text(" ");
        self.text(digits.format(value / one));
        self.text(".");
        // The leading 1 keeps the fraction's zeros.
        self.text(digits.format(one + value % one).get(1..).unwrap_or_default());
        self.text("\n");
    }

    /// Ends an answer.
    pub fn end(&mut self) {
        self.text("end\n");
        self.flush();
    }

    fn flush(&mut self) {
        if self.stdout.write_all(&self.buffer).is_err() {
            fail("cannot write to stdout");
        }
        self.buffer.clear();
    }
}

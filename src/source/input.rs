//! Decodes a program's input as it arrives.

use encoding_rs::{Decoder, Encoding, UTF_8, WINDOWS_1252};
use std::collections::VecDeque;
use std::io::{self, Read};

/// Gives UTF-8 with LF line ends, from text saved in any way that a [`Source`](super::Source) may be.
///
/// It never waits for more than the line at hand, so it suits a terminal.
///
/// ```
/// let mut input = bleeding_fox::DecodedInput::new(&b"\xFF\xFE4\x002\x00\r\x00\n\x00"[..]);
/// assert_eq!(std::io::read_to_string(&mut input).unwrap(), "42\n");
/// ```
pub struct DecodedInput<R> {
    inner: R,
    /// Read, but not yet decoded: the start of a BOM or of a character.
    raw: Vec<u8>,
    ready: VecDeque<u8>,
    started: bool,
    utf16: Option<Decoder>,
    after_cr: bool,
    ended: bool,
}

impl<R: Read> DecodedInput<R> {
    /// Wraps a reader.
    pub fn new(inner: R) -> Self {
        let (raw, ready) = (Vec::new(), VecDeque::new());
        DecodedInput {
            inner,
            raw,
            ready,
            started: false,
            utf16: None,
            after_cr: false,
            ended: false,
        }
    }

    fn refill(&mut self) -> io::Result<()> {
        let mut buffer = [0; 16 << 10];
        let length = self.inner.read(&mut buffer)?;
        self.raw.extend(&buffer[..length]);
        self.ended = length == 0;
        if !self.started {
            if !self.ended && matches!(self.raw[..], [0xFE | 0xFF | 0xEF] | [0xEF, 0xBB]) {
                return Ok(());
            }
            self.started = true;
            if let Some((encoding, length)) = Encoding::for_bom(&self.raw) {
                self.raw.drain(..length);
                self.utf16 =
                    (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
            }
        }
        for byte in self.decode().into_bytes() {
            if !(std::mem::replace(&mut self.after_cr, byte == b'\r') && byte == b'\n') {
                self.ready.push_back(if byte == b'\r' { b'\n' } else { byte });
            }
        }
        Ok(())
    }

    fn decode(&mut self) -> String {
        let raw = std::mem::take(&mut self.raw);
        let mut text = String::with_capacity(3 * raw.len() + 8);
        if let Some(decoder) = &mut self.utf16 {
            // The capacity is enough for all of it.
            let _ = decoder.decode_to_string(&raw, &mut text, self.ended);
            return text;
        }
        let mut chunks = raw.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            text += chunk.valid();
            if chunks.peek().is_none() && !self.ended {
                self.raw = chunk.invalid().to_vec();
            } else {
                text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
            }
        }
        text
    }
}

impl<R: Read> Read for DecodedInput<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.is_empty() && !self.ended {
            self.refill()?;
        }
        self.ready.read(buffer)
    }
}

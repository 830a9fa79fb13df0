//! The input that has been typed at a run's prompt.

use crate::limits::REQUEST_BYTES;
use crate::refusal::Refusal;
use std::collections::VecDeque;
use std::io::{self, Read};

/// A reader that says [`WouldBlock`](io::ErrorKind::WouldBlock) where a terminal would wait.
pub(super) struct Typed {
    unread: VecDeque<u8>,
    ended: bool,
}

impl Typed {
    /// Input that came with the source is all that there will be.
    pub fn new(embedded: Option<&str>) -> Self {
        Typed { unread: embedded.unwrap_or_default().bytes().collect(), ended: embedded.is_some() }
    }

    pub fn len(&self) -> usize {
        self.unread.len()
    }

    pub fn add(&mut self, text: &str, is_last: bool) -> Result<(), Refusal> {
        if self.unread.len() + text.len() > REQUEST_BYTES {
            return Err(Refusal::TooLarge);
        }
        if !self.ended {
            self.unread.extend(text.bytes());
            self.ended = is_last;
        }
        Ok(())
    }
}

impl Read for Typed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.unread.is_empty() && !self.ended {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        self.unread.read(buffer)
    }
}

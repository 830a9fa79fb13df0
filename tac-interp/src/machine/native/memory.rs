//! The memory that native code and Rust share: some fields, the frames, and a mark for each cell of those.
//!
//! Frames lie as the interpreter lays them out, so a pointer has the same bits in both engines.
//! But most variables live in registers, and their cells hold nothing. So a cell is *marked* while
//! it belongs to a variable whose address is taken, and a pointer to any other makes us give up.

use crate::machine::layout::WINDOW;
use memmap2::MmapMut;
use std::ops::Range;

/// A word that native code reads at a fixed address.
#[derive(Clone, Copy)]
pub(super) enum Field {
    /// Not 0 once the run is over.
    Stopped,
    /// The fuel after a refill.
    Fuel,
    /// Whether a helper's result is a float.
    IsFloat,
    /// These tables belong to Rust, and move as they grow.
    Start(Table),
    Length(Table),
    /// How many items one of the two stacks holds.
    Depth(usize),
    /// The frame of the enclosing procedure at this depth of nesting.
    Display(usize),
}

#[derive(Clone, Copy)]
pub(super) enum Table {
    Heap,
    Bytes,
    /// The data stack is 0, and the auxiliary stack 1.
    Stack(usize),
}

const FIELDS: usize = 16 + crate::MAX_NESTING + 8;

impl Field {
    fn index(self) -> usize {
        let table = |table| match table {
            Table::Heap => 3,
            Table::Bytes => 5,
            Table::Stack(which) => 7 + 2 * which,
        };
        match self {
            Field::Stopped => 0,
            Field::Fuel => 1,
            Field::IsFloat => 2,
            Field::Start(of) => table(of),
            Field::Length(of) => table(of) + 1,
            Field::Depth(which) => 11 + which,
            Field::Display(depth) => 16 + depth,
        }
    }
}

/// Where the parts of a [`Memory`] are, for the code that is compiled against it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Addresses {
    fields: i64,
    pub cells: i64,
    pub marks: i64,
    /// How many cells there are.
    pub length: i64,
}

impl Addresses {
    /// The address of the first field, and this one's offset from there.
    pub fn of(self, field: Field) -> (i64, i32) {
        assert!(field.index() < FIELDS, "the checker limits nesting");
        (self.fields, 8 * field.index() as i32)
    }
}

pub(super) struct Memory {
    /// The fields, and then the marks. The system zeroes each page when it is first used.
    bytes: MmapMut,
    /// As the interpreter's stack is, with a window past the last frame.
    pub cells: Vec<u64>,
    length: usize,
}

impl Memory {
    pub fn new(length: usize) -> Option<Self> {
        // A vector would abort if the system refused it the space.
        MmapMut::map_anon(9 * (length + WINDOW)).ok()?;
        let bytes = MmapMut::map_anon(8 * FIELDS + length).ok()?;
        Some(Memory { bytes, cells: vec![0; length + WINDOW], length })
    }

    pub fn addresses(&mut self) -> Addresses {
        let fields = self.bytes.as_mut_ptr().expose_provenance() as i64;
        let cells = self.cells.as_mut_ptr().expose_provenance() as i64;
        let length = (self.cells.len() - WINDOW) as i64;
        Addresses { fields, cells, marks: fields + 8 * FIELDS as i64, length }
    }

    #[inline]
    fn words(&mut self) -> &mut [[u8; 8]] {
        &mut self.bytes.as_chunks_mut().0[..FIELDS]
    }

    #[inline]
    pub fn get(&mut self, field: Field) -> u64 {
        u64::from_ne_bytes(self.words()[field.index()])
    }

    #[inline]
    pub fn set(&mut self, field: Field, value: u64) {
        self.words()[field.index()] = value.to_ne_bytes();
    }

    /// Tells native code where a table starts, and how many items it has.
    #[inline]
    pub fn publish(&mut self, table: Table, (start, length): (usize, usize)) {
        self.set(Field::Start(table), start as u64);
        self.set(Field::Length(table), length as u64);
    }

    pub fn marks(&mut self) -> &mut [u8] {
        &mut self.bytes[8 * FIELDS..]
    }

    /// These cells, if all lie among the frames.
    pub fn range(&self, start: u64, count: u64) -> Option<Range<usize>> {
        let end = start.checked_add(count).filter(|&end| end <= self.length as u64)?;
        Some(start as usize..end as usize)
    }
}

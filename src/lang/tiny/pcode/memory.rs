//! The P-machine's values and cells.

use crate::lang::plain::Meter;
use std::sync::Arc;
use tac_interp::Fault;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Unset,
    /// Also the address of a cell of the main program.
    Int(i32),
    Real(f64),
    Bool(bool),
    String(Arc<str>),
    Null,
    /// An address in a frame or on the heap. It knows its object, so a stale one is caught.
    Address {
        object: u32,
        generation: u32,
        offset: i32,
    },
}

#[derive(Default)]
struct Object {
    /// How many times this entry has been freed.
    generation: u32,
    cells: Vec<Value>,
}

#[derive(Default)]
pub(super) struct Memory {
    /// The listing does not say how many cells the main program has, so these grow on demand.
    globals: Vec<Value>,
    objects: Vec<Object>,
    free: Vec<u32>,
}

fn bytes(cells: usize) -> usize {
    cells * size_of::<Value>() + size_of::<Object>()
}

impl Memory {
    pub fn allocate(&mut self, size: u32, meter: &mut Meter) -> Result<Value, Fault> {
        meter.take(bytes(size as usize))?;
        let object = self.free.pop().unwrap_or_else(|| {
            self.objects.push(Object::default());
            self.objects.len() as u32 - 1
        });
        let entry = &mut self.objects[object as usize];
        entry.cells = vec![Value::Unset; size as usize];
        Ok(Value::Address { object, generation: entry.generation, offset: 0 })
    }

    /// The number of the live object that a pointer points at.
    pub fn live(&self, pointer: &Value) -> Result<usize, Fault> {
        match *pointer {
            Value::Address { object, generation, .. }
                if self.objects[object as usize].generation == generation =>
            {
                Ok(object as usize)
            }
            Value::Address { .. } => Err(Fault::Freed),
            Value::Null => Err(Fault::NullPointer),
            _ => Err(Fault::BadAddress),
        }
    }

    pub fn free(&mut self, pointer: &Value, meter: &mut Meter) -> Result<(), Fault> {
        let number = self.live(pointer)?;
        let object = &mut self.objects[number];
        meter.give_back(bytes(std::mem::take(&mut object.cells).len()));
        object.generation += 1;
        self.free.extend((object.generation < u32::MAX).then_some(number as u32));
        Ok(())
    }

    pub fn cells(
        &mut self,
        address: &Value,
        count: u32,
        meter: &mut Meter,
    ) -> Result<&mut [Value], Fault> {
        let (Value::Int(offset) | Value::Address { offset, .. }) = *address else {
            return self.live(address).and(Err(Fault::BadAddress));
        };
        let start = usize::try_from(offset).map_err(|_| Fault::BadAddress)?;
        let range = start..start + count as usize;
        if let Value::Address { .. } = address {
            let object = self.live(address)?;
            return self.objects[object].cells.get_mut(range).ok_or(Fault::BadAddress);
        }
        if range.end > self.globals.len() {
            meter.take((range.end - self.globals.len()) * size_of::<Value>())?;
            self.globals.resize(range.end, Value::Unset);
        }
        Ok(&mut self.globals[range])
    }
}

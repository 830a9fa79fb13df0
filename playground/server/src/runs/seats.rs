//! The places of the live runs. When they or the memory run out, whoever holds the most gives way.

use crate::gate::Client;
use crate::refusal::Refusal;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::time::Instant;

pub(super) struct Seat<T> {
    pub run: T,
    pub client: Client,
    /// When the page last asked about it.
    pub used: Instant,
    /// Whether it had more to do at the end of its last slice.
    pub is_busy: bool,
    bytes: u64,
}

pub(super) struct Seats<T> {
    most: usize,
    most_bytes: u64,
    taken: HashMap<String, Seat<T>>,
}

impl<T> Seats<T> {
    pub fn new(most: usize, most_bytes: u64) -> Self {
        Seats { most, most_bytes, taken: HashMap::new() }
    }

    pub fn get(&mut self, id: &str) -> Result<&mut Seat<T>, Refusal> {
        self.taken.get_mut(id).ok_or(Refusal::NoSuchRun)
    }

    pub fn free(&mut self, id: &str) {
        self.taken.remove(id);
    }

    pub fn take(&mut self, id: String, client: Client, run: T) -> Result<(), Refusal> {
        if self.taken.len() >= self.most {
            let counts = self.by_client(|_| 1);
            let own = counts.get(&client).copied().unwrap_or(0);
            // Two clients with a seat each would only push each other out.
            let richer = self.taken.iter().filter(|(_, seat)| counts[&seat.client] > own + 1);
            let oldest = richer.max_by_key(|(_, seat)| (counts[&seat.client], Reverse(seat.used)));
            let oldest = oldest.ok_or(Refusal::TooManyRuns(self.taken.len()))?.0.clone();
            self.free(&oldest);
        }
        self.taken.insert(id, Seat { run, client, used: Instant::now(), is_busy: false, bytes: 0 });
        Ok(())
    }

    /// Notes the memory that a run now holds. It may lose its own seat by that.
    pub fn charge(&mut self, id: &str, bytes: u64) -> Result<&mut Seat<T>, Refusal> {
        self.get(id)?.bytes = bytes;
        while self.taken.values().map(|seat| seat.bytes).sum::<u64>() > self.most_bytes {
            let sums = self.by_client(|seat| seat.bytes);
            let largest = self
                .taken
                .iter()
                .max_by_key(|&(each, seat)| (sums[&seat.client], seat.bytes, each == id));
            let Some(largest) = largest.map(|(id, _)| id.clone()) else { break };
            self.free(&largest);
        }
        self.get(id).map_err(|_| Refusal::Crowded)
    }

    fn by_client(&self, amount: impl Fn(&Seat<T>) -> u64) -> HashMap<Client, u64> {
        let mut sums = HashMap::new();
        self.taken.values().for_each(|seat| *sums.entry(seat.client).or_default() += amount(seat));
        sums
    }
}

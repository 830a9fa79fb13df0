//! Shares something scarce among clients, so that no one of them can take it all.

use std::collections::HashMap;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

/// Who asks, as far as can be told: an address, or an IPv6 network, which is one user's to choose from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Client(IpAddr);

impl Client {
    pub const LOCAL: Self = Client(IpAddr::V4(Ipv4Addr::LOCALHOST));

    pub fn is_local(self) -> bool {
        self == Self::LOCAL
    }
}

impl From<IpAddr> for Client {
    fn from(address: IpAddr) -> Self {
        match address.to_canonical() {
            address if address.is_loopback() => Self::LOCAL,
            IpAddr::V6(address) => {
                Client(Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into())
            }
            address => Client(address),
        }
    }
}

/// How many may be inside a gate at once, and how many of those may be one client's.
#[derive(Clone, Copy)]
pub(crate) struct Width {
    pub total: usize,
    pub share: usize,
}

/// Each client queues for its own share first. So the common queue is short, and takes them in turn.
pub(crate) struct Gate {
    share: usize,
    common: Arc<Semaphore>,
    own: Mutex<HashMap<Client, Weak<Semaphore>>>,
}

/// A place inside a gate, until it is dropped.
pub(crate) struct Turn {
    _permits: (Option<OwnedSemaphorePermit>, OwnedSemaphorePermit),
}

impl Gate {
    pub fn new(Width { total, share }: Width) -> Self {
        Gate { share, common: Arc::new(Semaphore::new(total)), own: Mutex::default() }
    }

    fn share_of(&self, client: Client) -> Arc<Semaphore> {
        let mut own = self.own.lock().unwrap_or_else(PoisonError::into_inner);
        own.get(&client).and_then(Weak::upgrade).unwrap_or_else(|| {
            own.retain(|_, share| share.strong_count() > 0);
            let share = Arc::new(Semaphore::new(self.share));
            own.insert(client, Arc::downgrade(&share));
            share
        })
    }

    pub async fn enter(&self, client: Client) -> Turn {
        const OPEN: &str = "nothing closes a gate";
        let own = self.share_of(client).acquire_owned().await.expect(OPEN);
        Turn { _permits: (Some(own), Arc::clone(&self.common).acquire_owned().await.expect(OPEN)) }
    }

    /// Does not wait. With no client, only the total counts.
    pub fn try_enter(&self, client: Option<Client>) -> Option<Turn> {
        let own =
            client.map(|client| self.share_of(client).try_acquire_owned()).transpose().ok()?;
        Some(Turn { _permits: (own, Arc::clone(&self.common).try_acquire_owned().ok()?) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_client_leaves_room_for_another() {
        let gate = Gate::new(Width { total: 3, share: 2 });
        let from = |address: &str| gate.try_enter(Some(address.parse::<IpAddr>().unwrap().into()));
        let mut turns =
            ["2001:db8::1", "2001:db8::2", "2001:db8::3", "192.0.2.1", "192.0.2.2"].map(from);
        assert_eq!(turns.each_ref().map(Option::is_some), [true, true, false, true, false]);
        turns[0] = None;
        assert!(from("192.0.2.2").is_some());
    }
}

//! Takes connections.

use crate::gate::{Client, Gate};
use crate::limits::{CONNECTIONS, PATIENCE};
use crate::{Limits, Origin, STACK_SIZE, Site, router_at};
use axum::{Extension, Router};
use bleeding_fox::cli::playground::Playground;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use std::io::{ErrorKind, Write};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::time::Duration;
use tokio::net::{TcpListener, TcpSocket};
use tower::Layer;

/// Serves the page until the process ends.
///
/// # Errors
/// If the origin is no origin, or the address cannot be had.
#[doc(hidden)]
pub fn serve(site: Site, options: &Playground) -> Result<(), String> {
    let given: Option<Origin> = options.origin.as_deref().map(str::parse).transpose()?;
    let mut limits = Limits::default();
    limits.live_runs = options.max_runs.map_or(limits.live_runs, |most| most as usize);
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .thread_stack_size(STACK_SIZE)
        .build();
    runtime.map_err(|error| format!("cannot start: {error}"))?.block_on(async {
        let (listener, address) = listen(&options.host, options.port).await?;
        // Whoever listens on one address means it to be typed.
        let named =
            || format!("http://{address}").parse().ok().filter(|_| !address.ip().is_unspecified());
        let origin = given.or_else(named);
        announce(address, origin.as_ref());
        accept(listener, router_at(site, limits, origin)).await
    })
}

async fn listen(host: &str, port: u16) -> Result<(TcpListener, SocketAddr), String> {
    let found = tokio::net::lookup_host((host.trim_matches(['[', ']']), port)).await;
    let address = found.ok().and_then(|all| all.min_by_key(SocketAddr::is_ipv6));
    let address = address
        .ok_or(format!("`--host` takes an address such as 0.0.0.0, and `{host}` is none"))?;
    let bind = || {
        let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
        socket.set_reuseaddr(cfg!(unix))?;
        socket.bind(address)?;
        // A class presses Run all at once.
        let listener = socket.listen(1024)?;
        listener.local_addr().map(|address| (listener, address))
    };
    bind().map_err(|error| match error.kind() {
        ErrorKind::AddrNotAvailable => {
            format!("cannot listen on {host}: it is not an address of this computer")
        }
        _ => format!("cannot listen on port {port}: {error}; choose another with `--port N`"),
    })
}

fn announce(mut address: SocketAddr, origin: Option<&Origin>) {
    let is_open = !address.ip().is_loopback();
    if address.ip().is_unspecified() {
        address.set_ip(if address.is_ipv4() {
            Ipv4Addr::LOCALHOST.into()
        } else {
            Ipv6Addr::LOCALHOST.into()
        });
    }
    let own = format!("http://{address}");
    let class = match origin.map(Origin::to_string) {
        Some(origin) if origin == own => String::new(),
        Some(origin) if is_open => format!("For the class, it is at {origin}/\n"),
        Some(origin) => format!(
            "A proxy on this computer can serve it at {origin}/. Without one, add `--host 0.0.0.0`.\n"
        ),
        None => format!(
            "Other computers are refused until `--origin` says what they will type, as in `--origin http://192.168.1.20:{}`\n",
            address.port()
        ),
    };
    // The server is of use even if nobody reads this.
    drop(write!(std::io::stdout(), "The playground is at {own}/ (Ctrl+C stops it)\n{class}"));
}

async fn accept(listener: TcpListener, router: Router) -> ! {
    allow_many_files();
    let connections = Gate::new(CONNECTIONS);
    loop {
        let Ok((stream, peer)) = listener.accept().await else {
            // Out of files, most likely, until some connection ends.
            tokio::time::sleep(Duration::from_millis(50)).await;
            continue;
        };
        let client = Client::from(peer.ip());
        // A proxy brings the whole class, so it has no share to keep to.
        let Some(turn) = connections.try_enter((!client.is_local()).then_some(client)) else {
            continue;
        };
        let service = TowerToHyperService::new(Extension(client).layer(router.clone()));
        drop(stream.set_nodelay(true));
        tokio::spawn(async move {
            let mut http = http1::Builder::new();
            http.timer(TokioTimer::new()).header_read_timeout(PATIENCE).max_buf_size(64 << 10);
            // A connection that fails is its client's concern.
            drop(http.serve_connection(TokioIo::new(stream), service).await);
            drop(turn);
        });
    }
}

/// The usual limit of 1,024 is less than the connections of a large class.
fn allow_many_files() {
    #[cfg(unix)]
    {
        use rustix::process::{Resource::Nofile, getrlimit, setrlimit};
        let mut limit = getrlimit(Nofile);
        let wanted = limit.maximum.unwrap_or(u64::MAX).min(2 * CONNECTIONS.total as u64);
        limit.current = limit.current.map(|current| current.max(wanted));
        // If it is refused, some connections wait.
        let _ = setrlimit(Nofile, limit);
    }
}

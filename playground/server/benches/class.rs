//! A class on loopback, in about half a minute: `cargo bench -p playground`. It reads memory from
//! Linux's `/proc`. `docs/class.md` gives the method.

use serde_json::{Value, json};
use std::error::Error;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

type Result<T = ()> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const READS: &str = include_str!("../../../examples/gcd.bf");
const ENDLESS: &str = "program p { var i : integer; while i < 1 { i = i * 2; }; }";
const GREEDY: &str = "array_integer v,7000000\nunset v\nread x";
const SECONDS_OF_EACH: u64 = 5;

struct Server {
    process: Child,
    address: String,
}

impl Drop for Server {
    fn drop(&mut self) {
        drop(self.process.kill().and_then(|()| self.process.wait()));
    }
}

impl Server {
    fn start(site: &std::path::Path) -> Result<Self> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_playground"));
        let mut process =
            command.args(["--port", "0", "--site"]).arg(site).stdout(Stdio::piped()).spawn()?;
        let mut line = String::new();
        BufReader::new(process.stdout.take().ok_or("no output")?).read_line(&mut line)?;
        let address = line.split(' ').find(|word| word.starts_with("http://127.0.0.1:"));
        Ok(Server { address: address.ok_or("no address")?.into(), process })
    }

    /// `client` is the last byte of the address that a proxy would report.
    fn post(&self, client: u8, path: &str, body: Value) -> Result<Value> {
        let request =
            ureq::post(format!("{}api/{path}", self.address)).config().proxy(None).build();
        let request = request.header("x-forwarded-for", format!("192.0.2.{client}"));
        Ok(request.send_json(body)?.body_mut().read_json()?)
    }

    /// Starts a run, and gives its path with its first report.
    fn run(&self, client: u8, language: &str, text: &str) -> Result<(String, Value)> {
        let started = self.post(client, "runs", json!({ "language": language, "text": text }))?;
        let path = format!("runs/{}", started["id"].as_str().ok_or("it did not compile")?);
        let report = self.post(client, &path, json!({}))?;
        Ok((path, report))
    }

    fn mebibytes(&self, field: &str) -> Result<u64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.process.id()))?;
        let line =
            status.lines().find_map(|line| line.strip_prefix(field)).ok_or("no such field")?;
        Ok(line.trim().trim_end_matches(" kB").parse::<u64>()? >> 10)
    }

    /// Times a student's every request, while `threads` others do `load` over and over.
    fn row(
        &self,
        name: &str,
        threads: usize,
        load: impl Fn(&AtomicBool) -> Result + Sync,
    ) -> Result {
        let goes_on = AtomicBool::new(true);
        let mut times = std::thread::scope(|scope| {
            let work = || {
                std::iter::from_fn(|| goes_on.load(Relaxed).then(|| load(&goes_on)))
                    .collect::<Result>()
            };
            let others: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
            let times = self.student();
            goes_on.store(false, Relaxed);
            others
                .into_iter()
                .try_for_each(|other| other.join().map_err(|_| "a thread failed")?)?;
            times
        })?;
        times.sort();
        let at = |percent: usize| times[(times.len() - 1) * percent / 100].as_secs_f64() * 1e3;
        let peak = self.mebibytes("VmHWM:")?;
        println!(
            "| {name} | {:.1} ms | {:.0} ms | {:.0} ms | {peak} MiB |",
            at(50),
            at(99),
            at(100)
        );
        Ok(())
    }

    fn student(&self) -> Result<Vec<Duration>> {
        let (start, mut times) = (Instant::now(), Vec::new());
        let mut timed = |path: &str, body| {
            let before = Instant::now();
            self.post(0, path, body).inspect(|_| times.push(before.elapsed()))
        };
        while start.elapsed().as_secs() < SECONDS_OF_EACH {
            timed("compile", json!({ "language": "bf", "text": READS, "views": ["tac"] }))?;
            let started = timed("runs", json!({ "language": "bf", "text": READS }))?;
            let path = format!("runs/{}", started["id"].as_str().ok_or("it did not compile")?);
            let mut order =
                json!({ "input": include_str!("../../../examples/gcd.in"), "end_input": true });
            while timed(&path, std::mem::replace(&mut order, json!({})))?["state"] != "halted" {}
            std::thread::sleep(Duration::from_millis(20));
        }
        Ok(times)
    }
}

fn main() -> Result {
    let site = tempfile::tempdir()?;
    std::fs::write(site.path().join("index.html"), "")?;
    let server = Server::start(site.path())?;
    let waiting = (0..200).map(|_| server.run(0, "bf", READS)).collect::<Result<Vec<_>>>()?;
    println!(
        "| beside 200 at a prompt | median | 99% | worst | peak memory so far |\n|---|---|---|---|---|"
    );
    server.row("nothing", 0, |_| Ok(()))?;
    server.row("ten endless loops", 10, |goes_on| {
        let (path, _) = server.run(0, "bf", ENDLESS)?;
        while goes_on.load(Relaxed) && server.post(0, &path, json!({}))?["state"] == "running" {}
        Ok(())
    })?;
    let doublings: String = (1..30).map(|n| format!("#define A{n} A{0} A{0}\n", n - 1)).collect();
    let slow = format!("#define A0 x++;\n{doublings}int main() {{ int x; A29 }}");
    server.row("six who send macros that take a second to refuse", 6, |_| {
        server.post(0, "compile", json!({ "language": "c", "text": slow })).map(drop)
    })?;
    // It is refused now and then, which is the point.
    server.row("one client that starts runs of 53 MiB without end", 4, |_| {
        drop(server.run(1, "tac", GREEDY));
        Ok(())
    })?;
    for (path, _) in waiting {
        if server.post(0, &path, json!({}))?["state"] != "reading" {
            return Err("a run lost its place at the prompt".into());
        }
    }
    Ok(())
}

//! `/api/runs`: the programs that are running.
//!
//! A run has a thread of its own, and moves only while a request waits for it. So an endless loop
//! holds up no one else, and one that its page has left costs no time at all.

mod engine;
mod run;
mod seats;
mod snapshot;
mod typed;

use crate::gate::{Client, Turn};
use crate::lanes::Lanes;
use crate::limits::{FULL_RUNS, Limits, STACK_SIZE};
use crate::problem::Problem;
use crate::refusal::{Body, Refusal};
use crate::submission::Submission;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::{Extension, Json};
use bleeding_fox::tac::ListingOptions;
use bleeding_fox::{Executable, Language, Options};
use run::{Order, Report, Run};
use seats::Seats;
use serde::{Deserialize, Serialize};
use std::hash::{BuildHasher, RandomState};
use std::sync::mpsc::{self, Receiver, SyncSender, TrySendError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use tokio::sync::oneshot;
use uuid::Uuid;

/// A page has one request under way for a run, and at times a second that keeps it alive.
const WAITING_ORDERS: usize = 4;

/// How long a run may go on when it is started, given input or stepped. Most need no more.
const FIRST_SLICE: Duration = Duration::from_millis(4);

/// How long it may then go on at each turn: short enough for output and Stop to feel prompt.
const SLICE: Duration = Duration::from_millis(40);

type Reply<T> = oneshot::Sender<Result<T, Refusal>>;

struct Letter {
    order: Order,
    slice: Duration,
    turn: Turn,
    reply: Reply<Report>,
}

pub(crate) struct Runs {
    limits: Limits,
    lanes: Arc<Lanes>,
    seats: Mutex<Seats<SyncSender<Letter>>>,
}

/// A run's hold on its seat. Dropping it frees the seat, even after a panic.
struct Ticket {
    runs: Arc<Runs>,
    id: String,
    letters: Receiver<Letter>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Request {
    language: String,
    text: String,
    #[serde(default)]
    stepping: bool,
    /// A run with the same seed and input goes the same way.
    seed: Option<u64>,
    /// For a listing: start values, and whether to report its final variables.
    #[serde(default)]
    set: Vec<String>,
    #[serde(default)]
    variables: bool,
}

#[derive(Serialize)]
pub(crate) struct Started {
    /// `None` if the program has an error.
    id: Option<String>,
    problems: Vec<Problem>,
}

impl Runs {
    pub fn new(limits: Limits, lanes: Arc<Lanes>) -> Self {
        let seats = Seats::new(limits.live_runs, FULL_RUNS * limits.run.memory_limit());
        Runs { limits, lanes, seats: Mutex::new(seats) }
    }

    fn seats(&self) -> MutexGuard<'_, Seats<SyncSender<Letter>>> {
        self.seats.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn ticket(self: &Arc<Self>, client: Client) -> Result<Ticket, Refusal> {
        let (id, (sender, letters)) =
            (Uuid::new_v4().to_string(), mpsc::sync_channel(WAITING_ORDERS));
        self.seats().take(id.clone(), client, sender)?;
        Ok(Ticket { runs: Arc::clone(self), id, letters })
    }
}

impl Ticket {
    fn note(&self, run: &Run<'_>, is_busy: bool) -> Result<(), Refusal> {
        self.runs.seats().charge(&self.id, run.bytes())?.is_busy = is_busy;
        Ok(())
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        self.runs.seats().free(&self.id);
    }
}

impl Request {
    fn options(&self, submission: &Submission) -> Result<Options, Refusal> {
        let (language, mut options) = (submission.language, submission.options());
        if language != Language::Tac && (self.variables || !self.set.is_empty()) {
            let message = format!("`set` and `variables` are for listings, and this is {language}");
            return Err(Refusal::Malformed(message));
        }
        if self.variables {
            options = options.listing(ListingOptions::new().keep_variables());
        }
        self.set.iter().try_fold(options, |options, text| {
            let wrong =
                |why| Refusal::Malformed(format!("the start value `{text}` is wrong: {why}"));
            Ok(options.start_value(text.parse().map_err(wrong)?))
        })
    }
}

pub(crate) async fn start(
    State(runs): State<Arc<Runs>>,
    Extension(client): Extension<Client>,
    body: Body<Request>,
) -> Result<Json<Started>, Refusal> {
    let Json(request) = body?;
    let lane = runs.lanes.for_compiling(&request.language, &request.text);
    // Each start value is looked for among all the names.
    let turn = if request.set.len() > 100 { &runs.lanes.long } else { lane }.enter(client).await;
    let (ticket, (reply, answer)) = (runs.ticket(client)?, oneshot::channel());
    std::thread::Builder::new()
        .stack_size(STACK_SIZE)
        .spawn(move || live(ticket, request, turn, reply))
        .map_err(|_| Refusal::Failed)?;
    answer.await.map_err(|_| Refusal::Failed)?.map(Json)
}

pub(crate) async fn advance(
    State(runs): State<Arc<Runs>>,
    Path(id): Path<String>,
    body: Body<Order>,
) -> Result<Json<Report>, Refusal> {
    let (Json(order), (reply, answer)) = (body?, oneshot::channel());
    let (client, is_busy) = runs.seats().get(&id).map(|seat| {
        seat.used = Instant::now();
        (seat.client, seat.is_busy)
    })?;
    let (lane, slice) =
        if is_busy { (&runs.lanes.running, SLICE) } else { (&runs.lanes.quick, FIRST_SLICE) };
    let turn = lane.enter(client).await;
    let sent = runs.seats().get(&id)?.run.try_send(Letter { order, slice, turn, reply });
    sent.map_err(|error| match error {
        TrySendError::Full(_) => Refusal::Busy,
        TrySendError::Disconnected(_) => Refusal::NoSuchRun,
    })?;
    answer.await.map_err(|_| Refusal::NoSuchRun)?.map(Json)
}

/// Without its sender, the run's thread ends.
pub(crate) async fn stop(State(runs): State<Arc<Runs>>, Path(id): Path<String>) -> StatusCode {
    runs.seats().free(&id);
    StatusCode::NO_CONTENT
}

/// The whole life of a run, on its own thread.
fn live(ticket: Ticket, mut request: Request, turn: Turn, reply: Reply<Started>) {
    let submission = Submission::new(&request.language, std::mem::take(&mut request.text));
    let (options, submission) = match submission.and_then(|it| Ok((request.options(&it)?, it))) {
        Ok(both) => both,
        Err(refusal) => return leave(ticket, reply, Err(refusal)),
    };
    let loaded = Executable::load(&submission.source, &options);
    let problems = Problem::list(loaded.diagnostics(), &submission);
    let Some(executable) = loaded.value() else {
        return leave(ticket, reply, Ok(Started { id: None, problems }));
    };
    let seed = request.seed.unwrap_or_else(|| RandomState::new().hash_one(0));
    let limits = ticket.runs.limits.run.clone().seed(seed);
    let run = Run::new(executable, &submission, &limits, request.stepping, request.variables);
    let mut run = match run.and_then(|run| ticket.note(&run, false).map(|()| run)) {
        Ok(run) => run,
        Err(refusal) => return leave(ticket, reply, Err(refusal)),
    };
    drop(turn);
    if reply.send(Ok(Started { id: Some(ticket.id.clone()), problems })).is_err() {
        return;
    }
    while let Ok(Letter { order, slice, turn, reply }) =
        ticket.letters.recv_timeout(ticket.runs.limits.idle)
    {
        let report = run.advance(order, slice);
        drop(turn);
        if report.as_ref().is_ok_and(Report::is_last) {
            return leave(ticket, reply, report);
        }
        if let Err(refusal) = ticket.note(&run, report.as_ref().is_ok_and(Report::is_running)) {
            return leave(ticket, reply, Err(refusal));
        }
        // If the page has hung up, the run expires in its own time.
        drop(reply.send(report));
    }
}

/// Frees the seat before the last answer, so that the page can start another run at once.
fn leave<T>(ticket: Ticket, reply: Reply<T>, answer: Result<T, Refusal>) {
    drop(ticket);
    drop(reply.send(answer));
}

//! `/api/runs`: the programs that are running.
//!
//! A run has a thread of its own, and moves only while a request waits for it. So an endless loop
//! holds up no one else, and one that its page has left costs no time at all.

mod run;
mod snapshot;
mod typed;

use crate::limits::{Limits, STACK_SIZE};
use crate::problem::Problem;
use crate::refusal::{Body, Refusal};
use crate::submission::Submission;
use axum::Json;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use bleeding_fox::Executable;
use run::{Order, Report, Run};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::sync::mpsc::{self, Receiver, SyncSender, TrySendError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use tokio::sync::oneshot;
use uuid::Uuid;

/// A page has one request under way for a run, and at times a second that keeps it alive.
const WAITING_ORDERS: usize = 4;

type Reply<T> = oneshot::Sender<Result<T, Refusal>>;
type Letter = (Order, Reply<Report>);

pub(crate) struct Runs {
    limits: Limits,
    live: Mutex<HashMap<String, SyncSender<Letter>>>,
}

/// A place among the live runs. Dropping it frees the place, even after a panic.
struct Seat {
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
}

#[derive(Serialize)]
pub(crate) struct Started {
    /// `None` if the program has an error.
    id: Option<String>,
    problems: Vec<Problem>,
}

impl Runs {
    pub fn new(limits: Limits) -> Self {
        Runs { limits, live: Mutex::default() }
    }

    fn live(&self) -> MutexGuard<'_, HashMap<String, SyncSender<Letter>>> {
        self.live.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn seat(self: &Arc<Self>) -> Result<Seat, Refusal> {
        let mut live = self.live();
        if live.len() >= self.limits.live_runs {
            return Err(Refusal::TooManyRuns(live.len()));
        }
        let (id, (sender, letters)) =
            (Uuid::new_v4().to_string(), mpsc::sync_channel(WAITING_ORDERS));
        live.insert(id.clone(), sender);
        Ok(Seat { runs: Arc::clone(self), id, letters })
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        self.runs.live().remove(&self.id);
    }
}

pub(crate) async fn start(
    State(runs): State<Arc<Runs>>,
    body: Body<Request>,
) -> Result<Json<Started>, Refusal> {
    let Json(Request { language, text, stepping }) = body?;
    let submission = Submission::new(&language, text)?;
    let (seat, (reply, answer)) = (runs.seat()?, oneshot::channel());
    std::thread::Builder::new()
        .stack_size(STACK_SIZE)
        .spawn(move || live(seat, &submission, stepping, reply))
        .map_err(|_| Refusal::Failed)?;
    answer.await.map_err(|_| Refusal::Failed)?.map(Json)
}

pub(crate) async fn advance(
    State(runs): State<Arc<Runs>>,
    Path(id): Path<String>,
    body: Body<Order>,
) -> Result<Json<Report>, Refusal> {
    let (Json(order), (reply, answer)) = (body?, oneshot::channel());
    let sent = runs.live().get(&id).ok_or(Refusal::NoSuchRun)?.try_send((order, reply));
    sent.map_err(|error| match error {
        TrySendError::Full(_) => Refusal::Busy,
        TrySendError::Disconnected(_) => Refusal::NoSuchRun,
    })?;
    answer.await.map_err(|_| Refusal::NoSuchRun)?.map(Json)
}

/// Without its sender, the run's thread ends.
pub(crate) async fn stop(State(runs): State<Arc<Runs>>, Path(id): Path<String>) -> StatusCode {
    runs.live().remove(&id);
    StatusCode::NO_CONTENT
}

/// The whole life of a run, on its own thread.
fn live(seat: Seat, submission: &Submission, stepping: bool, reply: Reply<Started>) {
    let loaded = Executable::load(&submission.source, &submission.options());
    let problems = Problem::list(loaded.diagnostics(), submission);
    let Some(executable) = loaded.value() else {
        return leave(seat, reply, Ok(Started { id: None, problems }));
    };
    let options = seat.runs.limits.run.clone().seed(RandomState::new().hash_one(0));
    let mut run = match Run::new(executable, submission, &options, stepping) {
        Ok(run) => run,
        Err(refusal) => return leave(seat, reply, Err(refusal)),
    };
    if reply.send(Ok(Started { id: Some(seat.id.clone()), problems })).is_err() {
        return;
    }
    while let Ok((order, reply)) = seat.letters.recv_timeout(seat.runs.limits.idle) {
        let report = run.advance(order);
        if report.as_ref().is_ok_and(Report::is_last) {
            return leave(seat, reply, report);
        }
        // If the page has hung up, the run expires in its own time.
        drop(reply.send(report));
    }
}

/// Frees the seat before the last answer, so that the page can start another run at once.
fn leave<T>(seat: Seat, reply: Reply<T>, answer: Result<T, Refusal>) {
    drop(seat);
    drop(reply.send(answer));
}

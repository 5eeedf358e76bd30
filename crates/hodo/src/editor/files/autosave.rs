//! Recovery files: written while there is unsaved work, and offered back after a crash.
//!
//! Each window has its own pair, `ID.hodo` and `ID.lock`. It holds a lock on the second, which
//! the system releases however the process ends. So a pair that can be locked is an orphan.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant, SystemTime};

use eframe::egui::Context;
use hodo_doc::{Document, FileError, ImportOptions, Progress};

use super::origin::Origin;
use crate::editor::session::Session;

/// Changes within this time of the first are written together.
const DELAY: Duration = Duration::from_secs(1);

/// A pair of recovery files that this process has locked.
pub struct Slot {
    document: PathBuf,
    /// It also holds the document's [`Origin`].
    lock: File,
}

impl Slot {
    fn claim(document: PathBuf) -> io::Result<Self> {
        let mut options = File::options();
        options.read(true).write(true).create(true).truncate(false);
        let lock = options.open(document.with_extension("lock"))?;
        lock.try_lock()?;
        Ok(Self { document, lock })
    }

    fn create(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        Self::claim(folder.join(format!("{now}-{}.hodo", std::process::id())))
    }

    fn store(&mut self, document: &Document, origin: &Origin) -> io::Result<()> {
        // A path that is not Unicode cannot be noted; the work itself matters more.
        let note = serde_json::to_vec(origin).unwrap_or_default();
        hodo_doc::save(document, &self.document).map_err(io::Error::other)?;
        self.lock.set_len(0)?;
        self.lock.rewind()?;
        io::Write::write_all(&mut self.lock, &note)
    }

    pub fn remove(self) {
        // At worst, what is left is offered once more.
        let _ = fs::remove_file(&self.document);
        drop(self.lock);
        let _ = fs::remove_file(self.document.with_extension("lock"));
    }
}

/// Unsaved work whose window is gone.
pub struct Orphan {
    pub document: Result<Document, FileError>,
    pub origin: Origin,
    pub slot: Slot,
}

impl Orphan {
    /// Oldest first. No other window can take them while they are held.
    pub fn all_in(folder: &Path) -> Vec<Self> {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let mut files: Vec<_> = entries.map(|entry| entry.path()).collect();
        files.retain(|file| file.extension().is_some_and(|e| e == "hodo") && file.is_file());
        files.sort();
        let orphan = |slot: Slot| {
            let read =
                hodo_doc::read(&slot.document, &ImportOptions::default(), &Progress::default());
            let origin = serde_json::from_reader(&slot.lock).unwrap_or_default();
            Self { document: read.map(|loaded| loaded.document), origin, slot }
        };
        files.into_iter().filter_map(|file| Slot::claim(file).ok()).map(orphan).collect()
    }
}

enum Order {
    Store(Box<(Document, Origin)>),
    Clear,
    Adopt(Slot),
    Stop,
}

pub struct Autosave {
    orders: Sender<Order>,
    failures: Receiver<io::Error>,
    thread: Option<JoinHandle<()>>,
    /// What the thread was last told: the state of the history to keep, or to keep none.
    told: Option<Option<u64>>,
}

impl Autosave {
    pub fn start(ctx: Context, folder: PathBuf) -> Self {
        let ((orders, inbox), (outbox, failures)) = (channel(), channel());
        let report = move |error| {
            let _ = outbox.send(error);
            ctx.request_repaint();
        };
        let thread = Some(std::thread::spawn(move || serve(&folder, &inbox, report)));
        Self { orders, failures, thread, told: None }
    }

    /// Keeps the recovery file in step with the session, unless its work is `given_up`.
    pub fn track(&mut self, session: &mut Session, origin: &Origin, given_up: bool) {
        let wanted = (session.is_changed() && !given_up).then(|| session.history().state());
        if !session.is_editing() && self.told.replace(wanted) != Some(wanted) {
            self.order(match wanted {
                Some(_) => Order::Store(Box::new((session.snapshot(), origin.clone()))),
                None => Order::Clear,
            });
        }
        if let Ok(error) = self.failures.try_recv() {
            session.warn(format!("Autosave failed, so save soon: {error}"));
        }
    }

    /// Call it when the session has been replaced, whose state numbers start afresh.
    pub fn forget(&mut self) {
        self.told = None;
    }

    /// Goes on in the files of restored work, so that it is never without a copy.
    pub fn adopt(&self, slot: Slot) {
        self.order(Order::Adopt(slot));
    }

    fn order(&self, order: Order) {
        // The thread ends only on `Stop`.
        let _ = self.orders.send(order);
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        self.order(Order::Stop);
        self.thread.take().map(JoinHandle::join);
    }
}

fn serve(folder: &Path, inbox: &Receiver<Order>, report: impl Fn(io::Error)) {
    let mut slot: Option<Slot> = None;
    let mut pending: Option<(Instant, Box<(Document, Origin)>)> = None;
    loop {
        let order = match &pending {
            Some((since, _)) if since.elapsed() >= DELAY => None,
            Some((since, _)) => inbox.recv_timeout(DELAY.saturating_sub(since.elapsed())).ok(),
            None => inbox.recv().ok().or(Some(Order::Stop)),
        };
        match order {
            Some(Order::Store(work)) => {
                pending = Some((pending.map_or_else(Instant::now, |(since, _)| since), work));
            }
            Some(Order::Clear) => {
                pending = None;
                slot.take().into_iter().for_each(Slot::remove);
            }
            Some(Order::Adopt(other)) => {
                pending = None;
                slot.replace(other).into_iter().for_each(Slot::remove);
            }
            Some(Order::Stop) | None => {
                if let Some((_, work)) = pending.take() {
                    let claimed = slot.take().map_or_else(|| Slot::create(folder), Ok);
                    let stored = claimed.and_then(|new| slot.insert(new).store(&work.0, &work.1));
                    stored.unwrap_or_else(&report);
                }
                if order.is_some() {
                    return;
                }
            }
        }
    }
}

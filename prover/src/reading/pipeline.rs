//! Work whose pieces any thread can prepare, and which one thread must finish in their order.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, mpsc};
use std::thread;

/// About how many pieces wait for their turn, at most. With this many, one thread has work while another grows a table.
const AHEAD: usize = 48;

/// Has `threads` threads `prepare` the pieces from 0 to `count`, each in a buffer, and this one `finish` them in order.
///
/// This thread prepares a piece only when it has none to finish.
pub(super) fn in_order<Buffer: Default + Send, Stop>(
    count: usize,
    threads: usize,
    prepare: impl Fn(usize, &mut Buffer) + Sync,
    mut finish: impl FnMut(&Buffer) -> ControlFlow<Stop>,
) -> ControlFlow<Stop> {
    let (next, spare) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    let spare = || spare.lock().expect("nothing fails under this lock");
    let prepare_next = || {
        let piece = Some(next.fetch_add(1, Relaxed)).filter(|&piece| piece < count)?;
        let mut buffer = spare().pop().unwrap_or_default();
        prepare(piece, &mut buffer);
        Some((piece, buffer))
    };
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(AHEAD);
        for _ in 1..threads.min(count) {
            let sender = sender.clone();
            let work = move || std::iter::from_fn(prepare_next).try_for_each(|prepared| sender.send(prepared));
            // If the system refuses a thread, the others do its share.
            let _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        drop(sender);
        let mut waiting = BTreeMap::new();
        for piece in 0..count {
            while !waiting.contains_key(&piece) {
                let has_room = waiting.len() < AHEAD;
                let at_once = receiver.try_recv().ok().or_else(|| has_room.then(prepare_next)?);
                waiting.extend([at_once.unwrap_or_else(|| receiver.recv().expect("another thread has the piece"))]);
            }
            let buffer = waiting.remove(&piece).expect("the piece has come");
            finish(&buffer)?;
            spare().push(buffer);
        }
        ControlFlow::Continue(())
    })
}

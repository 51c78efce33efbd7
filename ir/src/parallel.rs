//! Spreads independent pieces of work over the processors.

use std::sync::Mutex;
use std::thread;

/// A thread whose stack bears the passes on the most deeply nested description.
pub fn worker() -> thread::Builder {
    thread::Builder::new().stack_size(64 << 20)
}

/// The results are in the order of the items. Each thread makes its own scratch state.
pub fn map<Item: Send, Scratch, Output: Send>(
    items: impl IntoIterator<Item = Item>,
    new_scratch: impl Fn() -> Scratch + Sync,
    work: impl Fn(&mut Scratch, Item) -> Output + Sync,
) -> Vec<Output> {
    let items: Vec<_> = items.into_iter().enumerate().collect();
    let threads = thread::available_parallelism().map_or(1, usize::from).min(items.len());
    let queue = Mutex::new(items.into_iter());
    let next = || queue.lock().ok()?.next();
    let share = || {
        let mut scratch = new_scratch();
        Vec::from_iter(std::iter::from_fn(next).map(|(at, item)| (at, work(&mut scratch, item))))
    };
    let mut results = thread::scope(|scope| {
        // If a thread cannot be had, the others do its share.
        let spawn = |_| worker().spawn_scoped(scope, share).ok();
        let others: Vec<_> = (1..threads).filter_map(spawn).collect();
        let mut results = share();
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|(at, _)| *at);
    results.into_iter().map(|(_, result)| result).collect()
}

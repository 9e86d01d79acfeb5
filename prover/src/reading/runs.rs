//! Scans a run: facts of one predicate that follow each other, and whose arguments are all plain constants.
//!
//! Most of a large problem is such runs. They need no parser, and are taken in at once.

use hornlocal_spec::Symbol;

use super::batch::{Batch, Fact};
use super::constant::Constant;
use super::cursor::Cursor;

/// Adds the run that starts at the `cursor`, if there is one of the predicate with this number in `batch`.
#[inline(never)]
pub(super) fn scan_run(cursor: &mut Cursor<'_, '_>, functor: u32, batch: &mut Batch<'_>) {
    let (predicate, start) = (batch.functors[functor as usize], cursor.offset);
    let (mut ahead, mut rows, before) = (*cursor, 0, batch.constants.len());
    while row(&mut ahead, predicate, &mut batch.constants).is_some() {
        cursor.offset = ahead.offset;
        rows += 1;
    }
    batch.constants.truncate(before + rows * predicate.arity);
    if rows > 0 {
        batch.push_step(functor);
        batch.facts.push(Fact {
            start: start as u32,
            end: cursor.offset as u32,
            steps_end: batch.steps.len() as u32,
            rows: rows as u32,
        });
    }
}

/// Reads one fact of a run, with its full stop. The name of the `predicate` is a word.
#[inline(always)]
fn row(cursor: &mut Cursor<'_, '_>, predicate: Symbol<'_>, constants: &mut Vec<Constant>) -> Option<()> {
    cursor.skip_gap();
    cursor
        .rest()
        .strip_prefix(predicate.name.as_bytes())?
        .strip_prefix(b"(")?;
    cursor.offset += predicate.name.len() + "(".len();
    for _ in 1..predicate.arity {
        constants.push(argument(cursor, b',')?);
        if cursor.peek() == b' ' {
            cursor.offset += 1;
        }
    }
    constants.push(argument(cursor, b')')?);
    cursor.is_at_full_stop().then(|| cursor.offset += ".".len())
}

/// Reads a plain constant, and the `mark` straight after it.
#[inline(always)]
fn argument(cursor: &mut Cursor<'_, '_>, mark: u8) -> Option<Constant> {
    let (constant, end) = cursor.peek_plain()?;
    cursor.offset = end + 1;
    (cursor.byte_at(end) == mark).then_some(constant)
}

//! Reads a large file on two threads. Most of that time goes into faults on fresh pages, which two cores take at once.

use std::fs::File;
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::thread;

use hornlocal_spec::limits::FILE_BYTES;

/// A smaller file is read before a thread has started.
const LARGE: usize = 1 << 21;

/// `None` if it is no large file, or anything goes wrong. Reading it in the usual way then says what.
pub(crate) fn read(path: &Path) -> Option<Vec<u8>> {
    let about = path.metadata().ok().filter(|about| about.is_file())?;
    let size = usize::try_from(about.len())
        .ok()
        .filter(|size| (LARGE..=FILE_BYTES).contains(size))?;
    let mut bytes = bytemuck::try_zeroed_vec(size).ok()?;
    let (first, second) = bytes.split_at_mut(size / 2);
    let file = File::open(path).ok()?;
    thread::scope(|scope| {
        let other = thread::Builder::new()
            .spawn_scoped(scope, || file.read_exact_at(first, 0))
            .ok()?;
        file.read_exact_at(second, (size / 2) as u64).ok()?;
        other.join().ok()?.ok()
    })?;
    let has_grown = file.read_at(&mut [0], about.len()).ok()? > 0;
    (!has_grown).then_some(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_a_large_file_of_odd_length_whole_and_leaves_others_alone() {
        let directory = tempfile::tempdir().unwrap();
        let path = directory.path().join("facts");
        let bytes = Vec::from_iter((0..LARGE + 1).map(|place| (place % 251) as u8));
        std::fs::write(&path, &bytes).unwrap();
        assert!(read(&path) == Some(bytes));
        std::fs::write(&path, "p(a).").unwrap();
        assert_eq!(read(&path), None);
        assert_eq!(read(directory.path()), None);
    }
}

//! The sparse rows of a table, all in one array. A row that outgrows its block moves to one of twice the size.

const SMALLEST_BLOCK: usize = 4;

#[derive(Clone, Default)]
pub(super) struct Pool {
    pub(super) cells: Vec<u32>,
    /// The rows before this point were laid out end to end, and have no room to grow.
    packed: usize,
    /// The blocks that have been left, by the logarithm of their size.
    free: Vec<Vec<u32>>,
}

#[inline]
fn block_size(length: usize) -> usize {
    length.next_power_of_two().max(SMALLEST_BLOCK)
}

impl Pool {
    pub(super) fn packed(cells: Vec<u32>) -> Self {
        Self {
            packed: cells.len(),
            cells,
            free: Vec::new(),
        }
    }

    /// The start of a new block for a row of this length.
    #[inline]
    pub(super) fn allocate(&mut self, length: usize) -> usize {
        let size = block_size(length);
        if let Some(start) = self.free.get_mut(size.ilog2() as usize).and_then(Vec::pop) {
            return start as usize;
        }
        let start = self.cells.len();
        assert!(u32::try_from(start + size).is_ok(), "a table has fewer than 2^32 cells");
        self.cells.resize(start + size, 0);
        start
    }

    /// Makes room for a row to reach `new_length`, and returns where it then starts.
    #[inline]
    pub(super) fn grow(&mut self, start: usize, length: usize, new_length: usize) -> usize {
        if start >= self.packed && new_length <= block_size(length) {
            return start;
        }
        let moved = self.allocate(new_length);
        self.cells.copy_within(start..start + length, moved);
        self.release(start, length);
        moved
    }

    pub(super) fn release(&mut self, start: usize, length: usize) {
        let class = block_size(length).ilog2() as usize;
        if start >= self.packed {
            self.free.resize_with(self.free.len().max(class + 1), Vec::new);
            self.free[class].push(start as u32);
        }
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.cells.clear();
        self.free.iter_mut().for_each(Vec::clear);
        self.packed = 0;
    }
}

//! A balanced tree of boxes over points with any number of coordinates.

const LEAF_SIZE: usize = 12;
const MIN_PARALLEL_SIZE: usize = 4096;

#[derive(Clone, Copy)]
pub(super) struct Item<const D: usize> {
    pub point: [f64; D],
    pub id: u32,
}

/// The tight box around some items.
#[derive(Clone, Copy)]
pub(super) struct Cell<const D: usize> {
    pub low: [f64; D],
    pub high: [f64; D],
    pub min_id: u32,
}

impl<const D: usize> Cell<D> {
    const EMPTY: Self =
        Self { low: [f64::INFINITY; D], high: [f64::NEG_INFINITY; D], min_id: u32::MAX };
}

pub(super) struct BoxTree<const D: usize> {
    /// In depth-first order. The two subtrees of a cell have equally many cells.
    cells: Vec<Cell<D>>,
    items: Vec<Item<D>>,
}

/// A cell and all that lies under it.
#[derive(Clone, Copy)]
pub(super) struct Branch<'a, const D: usize> {
    cells: &'a [Cell<D>],
    pub items: &'a [Item<D>],
    /// The index of the first item in the whole tree.
    pub start: usize,
}

impl<const D: usize> BoxTree<D> {
    pub fn new(mut items: Vec<Item<D>>) -> Self {
        let leaf_count = items.len().div_ceil(LEAF_SIZE).next_power_of_two();
        let mut cells = vec![Cell::EMPTY; 2 * leaf_count - 1];
        build(&mut cells, &mut items);
        Self { cells, items }
    }

    /// In the tree's order, where items that are close in space are close in memory.
    pub fn items(&self) -> &[Item<D>] {
        &self.items
    }

    pub fn root(&self) -> Branch<'_, D> {
        Branch { cells: &self.cells, items: &self.items, start: 0 }
    }
}

impl<const D: usize> Branch<'_, D> {
    pub fn cell(&self) -> &Cell<D> {
        &self.cells[0]
    }

    /// `None` for a leaf.
    pub fn halves(&self) -> Option<[Self; 2]> {
        (self.cells.len() > 1).then(|| {
            let cells = self.cells[1..].split_at(self.cells.len() / 2);
            let items = self.items.split_at(self.items.len() / 2);
            [
                Self { cells: cells.0, items: items.0, start: self.start },
                Self { cells: cells.1, items: items.1, start: self.start + items.0.len() },
            ]
        })
    }
}

fn build<const D: usize>(cells: &mut [Cell<D>], items: &mut [Item<D>]) {
    let mut cell = Cell::EMPTY;
    for item in &*items {
        for (axis, &value) in item.point.iter().enumerate() {
            cell.low[axis] = value.min(cell.low[axis]);
            cell.high[axis] = value.max(cell.high[axis]);
        }
        cell.min_id = cell.min_id.min(item.id);
    }
    cells[0] = cell;
    if cells.len() == 1 {
        return;
    }
    let extent = |axis: usize| cell.high[axis] - cell.low[axis];
    let axis = (0..D).max_by(|&a, &b| extent(a).total_cmp(&extent(b))).unwrap_or(0);
    let middle = items.len() / 2;
    items.select_nth_unstable_by(middle, |a, b| {
        a.point[axis].total_cmp(&b.point[axis]).then(a.id.cmp(&b.id))
    });
    let half = cells.len() / 2;
    let (cells, items) = (cells[1..].split_at_mut(half), items.split_at_mut(middle));
    if middle < MIN_PARALLEL_SIZE {
        build(cells.0, items.0);
        build(cells.1, items.1);
    } else {
        rayon::join(|| build(cells.0, items.0), || build(cells.1, items.1));
    }
}

//! The order in which a join binds its slots.

/// What is known when a join starts.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Start {
    /// A group of facts for this premise.
    Premise(usize),
    /// The head's arguments.
    Head,
    Nothing,
}

/// The premise whose groups start a join.
#[derive(Clone, Debug)]
pub(crate) struct Driver {
    pub(crate) premise: usize,
    /// The columns that are read as a row. The others are the key.
    pub(crate) values: Vec<usize>,
}

/// Where a row of candidates comes from.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Driver,
    Everything,
    /// One column of a premise, given the columns `key`.
    Premise {
        premise: usize,
        key: Vec<usize>,
        column: usize,
    },
}

#[derive(Clone, Debug)]
pub(crate) enum Move {
    /// Takes apart the pattern in a bound slot.
    Match(usize),
    /// Looks up the pattern of a slot, whose variables are bound.
    Build(usize),
    /// Loops over the terms that could be the pattern of `root`, upwards from a bound variable.
    Climb { root: usize, variable: usize },
    /// Loops over the terms that have the symbol of a slot's pattern.
    Scan(usize),
    /// Tests that a bound slot is in a row.
    Test(usize, Origin),
    /// Loops over the intersection of rows.
    Extend(usize, Vec<Origin>),
    /// Tests that the intersection of rows is not empty.
    Witness(Vec<Origin>),
    /// Loops over the facts of a premise that fit the bound slots, and finds them by the columns `key`.
    Fetch { premise: usize, key: Vec<usize> },
    /// The same for the records in the driver's row.
    Unpack,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Order {
    pub(crate) driver: Option<Driver>,
    pub(crate) moves: Vec<Move>,
    /// A column of the head that is computed all at once, as the intersection of rows. If there are none, its
    /// slot is bound, and its values are only collected in rows.
    pub(crate) last: Option<(usize, Vec<Origin>)>,
}

//! The operator table, which `:- op/3` changes.

use std::sync::LazyLock;

use hashbrown::HashMap;

use crate::Edition;

/// Where an operator stands beside its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// Before its operand.
    Prefix,
    /// Between its two operands.
    Infix,
    /// After its operand.
    Postfix,
}

/// An operator's priority, and the highest that the operand on each side may have.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub(crate) fixity: Fixity,
    /// Its own priority, from 1 to 1200. The lower binds the tighter.
    pub priority: u16,
    /// The highest priority of its left operand.
    pub left: u16,
    /// The highest priority of its right operand.
    pub right: u16,
    /// It is read but never written, since its name is more often an ordinary one: `public(K)` stays so.
    pub(crate) is_quiet: bool,
}

/// The priority of a whole clause.
pub(crate) const CLAUSE: u16 = 1200;
/// The highest priority of an argument or list element in standard Prolog: just below the comma's.
pub(crate) const ARGUMENT: u16 = 999;
/// The priority of a term that has no operator at its top, or stands in parentheses.
pub(crate) const PRIMARY: u16 = 0;

/// The most bytes in an operator's name. The parser looks one token up again for each construct that ends before it.
pub(crate) const LONGEST_NAME: usize = 256;

/// A priority, a shape, and names with spaces between them.
type Row = (u16, &'static str, &'static str);

const FIRST_EDITION: &[Row] = &[
    (1200, "xfx", ":- -->"),
    (1200, "fx", ":- ?-"),
    (1150, "fx", "dynamic"),
    (1100, "xfy", "; |"),
    (1050, "xfy", "-> *->"),
    (1000, "xfy", ","),
    (900, "fy", "\\+"),
    (700, "xfx", "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >= <="),
    (500, "yfx", "+ - /\\ \\/ xor"),
    (400, "yfx", "* / // rem mod div << >>"),
    (200, "xfx", "**"),
    (200, "xfy", "^ :"),
    (200, "fy", "- + \\"),
];

/// What makes that table SWI-Prolog 9's. Its prefix operators are quiet.
const SECOND_EDITION: &[Row] = &[
    (1200, "xfx", "=>"),
    (1150, "fx", "discontiguous initialization meta_predicate multifile"),
    (1150, "fx", "module_transparent public table volatile"),
    (1150, "fx", "thread_initialization thread_local"),
    (1105, "xfy", "|"),
    (800, "xfx", ":="),
    (700, "xfx", "=@= \\=@= :< >:< as"),
    (600, "xfy", ":"),
    (400, "yfx", "rdiv xor"),
    (1, "fx", "$"),
];

static LATEST: LazyLock<Operators> = LazyLock::new(Operators::default);

/// A declaration does not have the form that its directive needs.
#[derive(Debug)]
pub(crate) struct BadDeclaration;

/// The operators in force. The default is SWI-Prolog 9's, with `<=` as `xfx 700`.
#[derive(Clone, Debug)]
pub struct Operators {
    edition: Edition,
    /// For each name, its operator of each [`Fixity`].
    by_name: HashMap<String, [Option<Operator>; 3]>,
}

impl Default for Operators {
    fn default() -> Self {
        Self::of(Edition::LATEST)
    }
}

impl Operators {
    /// The operators at the top of a file.
    pub(crate) fn of(edition: Edition) -> Self {
        let by_name = HashMap::new();
        let mut operators = Self { edition, by_name };
        operators.declare_rows(FIRST_EDITION, false);
        if !edition.is_first() {
            operators.declare_rows(SECOND_EDITION, true);
        }
        operators
    }

    fn declare_rows(&mut self, rows: &[Row], has_quiet_prefixes: bool) {
        for &(priority, shape, names) in rows {
            for name in names.split(' ') {
                let declared = self.set(priority, shape, name, has_quiet_prefixes && shape == "fx");
                declared.expect("the standard operators are well formed");
            }
        }
    }

    /// Declares an operator, or with priority 0 removes it.
    ///
    /// In the `shape`, `f` is the operator, `x` an operand of lower priority, and `y` one that may have the same.
    pub(crate) fn declare(&mut self, priority: u16, shape: &str, name: &str) -> Result<(), BadDeclaration> {
        self.set(priority, shape, name, false)
    }

    fn set(&mut self, priority: u16, shape: &str, name: &str, is_quiet: bool) -> Result<(), BadDeclaration> {
        if name.len() > LONGEST_NAME {
            return Err(BadDeclaration);
        }
        let fixity = match shape {
            "fx" | "fy" => Fixity::Prefix,
            "xfx" | "xfy" | "yfx" => Fixity::Infix,
            "xf" | "yf" => Fixity::Postfix,
            _ => return Err(BadDeclaration),
        };
        let uses = self.by_name.entry_ref(name).or_default();
        if priority == 0 {
            uses[fixity as usize] = None;
            return Ok(());
        }
        let lower = priority - 1;
        uses[fixity as usize] = Some(Operator {
            fixity,
            priority,
            left: if shape.starts_with('y') { priority } else { lower },
            right: if shape.ends_with('y') { priority } else { lower },
            is_quiet,
        });
        Ok(())
    }

    /// The operator of this name and fixity, if there is one.
    pub fn get(&self, name: &str, fixity: Fixity) -> Option<Operator> {
        if name.len() > LONGEST_NAME {
            return None;
        }
        let uses = self.by_name.get(name)?;
        uses[fixity as usize]
    }

    /// The operator that a term is written with. Where the first edition differs from the latest, it asks for the
    /// parentheses of both, so that an old certificate's terms are not misread today.
    pub(crate) fn get_for_writing(&self, name: &str, fixity: Fixity) -> Option<Operator> {
        let mut operator = self.get(name, fixity).filter(|operator| !operator.is_quiet)?;
        let has_moved = self.edition.is_first() && matches!(name, ":" | "xor" | "|");
        if has_moved && let Some(latest) = LATEST.get(name, fixity) {
            operator.priority = operator.priority.max(latest.priority);
            operator.left = operator.left.min(latest.left);
            operator.right = operator.right.min(latest.right);
        }
        Some(operator)
    }

    /// Whether `name` is an operator that can follow an operand.
    pub(crate) fn follows_operand(&self, name: &str) -> bool {
        self.get(name, Fixity::Infix).is_some() || self.get(name, Fixity::Postfix).is_some()
    }

    /// Whether `name` is an operator of any fixity.
    pub(crate) fn contains(&self, name: &str) -> bool {
        let Some(uses) = self.by_name.get(name) else {
            return false;
        };
        uses.iter().any(Option::is_some)
    }
}

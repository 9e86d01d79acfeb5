//! The operator table, which `:- op/3` changes.

use hashbrown::HashMap;

/// Where an operator stands beside its operands.
#[derive(Clone, Copy)]
pub(crate) enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

/// An operator's priority, and the highest that the operand on each side may have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Operator {
    pub(crate) priority: u16,
    pub(crate) left: u16,
    pub(crate) right: u16,
}

/// The priority of a whole clause.
pub(crate) const CLAUSE: u16 = 1200;
/// The highest priority of an argument or list element: just below the comma's.
pub(crate) const ARGUMENT: u16 = 999;

/// The most bytes in an operator's name. The parser looks one token up again for each construct that ends before it.
const LONGEST: usize = 256;

const STANDARD: &[(u16, &str, &str)] = &[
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

/// The operators in force. The default is standard Prolog's, with `<=` as `xfx 700`.
#[derive(Clone, Debug)]
pub struct Operators(HashMap<String, [Option<Operator>; 3]>);

impl Default for Operators {
    fn default() -> Self {
        let mut operators = Self(HashMap::new());
        for (priority, shape, names) in STANDARD {
            for name in names.split(' ') {
                operators.declare(*priority, shape, name);
            }
        }
        operators
    }
}

impl Operators {
    /// Declares an operator, or with priority 0 removes it. Returns `None` if the shape or the name will not do.
    pub(crate) fn declare(&mut self, priority: u16, shape: &str, name: &str) -> Option<()> {
        let fixity = match shape {
            _ if name.len() > LONGEST => return None,
            "fx" | "fy" => Fixity::Prefix,
            "xfx" | "xfy" | "yfx" => Fixity::Infix,
            "xf" | "yf" => Fixity::Postfix,
            _ => return None,
        };
        let side = |is_y: bool| priority - u16::from(!is_y);
        self.0.entry_ref(name).or_default()[fixity as usize] = (priority > 0).then(|| Operator {
            priority,
            left: side(shape.starts_with('y')),
            right: side(shape.ends_with('y')),
        });
        Some(())
    }

    pub(crate) fn get(&self, name: &str, fixity: Fixity) -> Option<Operator> {
        (name.len() <= LONGEST).then(|| self.0.get(name))??[fixity as usize]
    }

    pub(crate) fn contains(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(|uses| uses.iter().any(Option::is_some))
    }
}

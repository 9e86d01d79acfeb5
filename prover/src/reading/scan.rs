//! Parses the ground facts of a chunk, by the trusted parser's method of operator precedence.
//!
//! `None` means throughout that the sentence is left to that parser. It may be wrong, or only unusual.

use std::borrow::Cow;
use std::ops::Range;

use hornlocal_spec::{Fixity, Operator, Operators, Source, Symbol, SymbolKind, limits};

use super::batch::{Batch, Fact};
use super::cursor::{Cursor, Token};
use super::runs::scan_run;
use super::words::{Words, is_word};

/// The priority of a sentence or an argument, and that of a term without an operator at its top.
const HIGHEST: u16 = 1200;
const PRIMARY: u16 = 0;

const BRACES: &str = "{}";
/// The names that the trusted reader refuses in some places, or takes for the start of something other than a fact.
const RESERVED: [&str; 5] = [":-", "?-", Symbol::NIL.name, Symbol::CONS.name, "[|]"];

/// What has begun and waits for an operand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Construct {
    Sentence,
    Operator,
    Arguments,
    List,
    ListTail,
    Parentheses,
    Braces,
}

#[derive(Clone, Copy)]
struct Frame<'a> {
    construct: Construct,
    /// The name of its operator or functor.
    name: &'a str,
    /// How many operands it has, with the awaited one.
    operands: usize,
    /// The priority of its term, and the highest that the awaited operand may have.
    priority: u16,
    ceiling: u16,
    /// Whether a comma ends that operand, and so is no operator in it.
    ends_at_comma: bool,
}

#[derive(Clone, Copy)]
enum State {
    NeedsOperand,
    /// It has this priority.
    HasOperand(u16),
    Finished,
}

struct Scanner<'a, 'b> {
    cursor: Cursor<'a, 'b>,
    operators: &'b Operators,
    batch: &'b mut Batch<'a>,
    /// The innermost open construct, and those around it.
    frame: Frame<'a>,
    outer: Vec<Frame<'a>>,
}

/// Fills `batch` with the facts of a `chunk` of `source`.
pub(super) fn scan<'a>(source: &'a Source, chunk: Range<usize>, operators: &Operators, batch: &mut Batch<'a>) {
    batch.begin(source.text());
    let mut words = Words::default();
    let mut scanner = Scanner {
        cursor: Cursor::new(source, chunk.clone(), &mut words),
        operators,
        batch,
        frame: Frame::bracket(Construct::Sentence, ""),
        outer: Vec::new(),
    };
    while scanner.cursor.offset < chunk.end {
        scanner.sentence();
    }
}

impl<'a> Frame<'a> {
    #[inline(always)]
    fn bracket(construct: Construct, name: &'a str) -> Self {
        Self {
            construct,
            name,
            operands: 1,
            priority: PRIMARY,
            ceiling: HIGHEST,
            ends_at_comma: matches!(construct, Construct::Arguments | Construct::List),
        }
    }
}

impl<'a> Scanner<'a, '_> {
    #[inline(always)]
    fn sentence(&mut self) {
        let (start, before) = (self.cursor.offset, self.batch.extent());
        if self.term().is_none() {
            self.batch.truncate(before);
            self.outer.clear();
            self.frame = Frame::bracket(Construct::Sentence, "");
            return self.cursor.skip_sentence();
        }
        let steps_end = self.batch.steps.len();
        let is_constant = steps_end == before.steps;
        if is_constant {
            return self.batch.truncate(before);
        }
        self.batch.facts.push(Fact {
            start: start as u32,
            end: self.cursor.offset as u32,
            steps_end: steps_end as u32,
            rows: 1,
        });
        let functor = self.batch.steps[before.steps].functor;
        let is_flat = steps_end == before.steps + 1;
        if is_flat && self.is_repeated(before.steps) && is_word(self.batch.functors[functor as usize].name) {
            scan_run(&mut self.cursor, functor, self.batch);
        }
    }

    /// Whether a `step` has the functor of the one before it.
    #[inline(always)]
    fn is_repeated(&self, step: usize) -> bool {
        matches!(self.batch.steps[..=step], [.., one, other] if one.functor == other.functor)
    }

    /// Reads a term and its full stop.
    #[inline(always)]
    fn term(&mut self) -> Option<()> {
        loop {
            let mut state = self.begin_operand()?;
            while let State::HasOperand(priority) = state {
                state = self.after_operand(priority)?;
            }
            if let State::Finished = state {
                return Some(());
            }
        }
    }

    #[inline(always)]
    fn begin_operand(&mut self) -> Option<State> {
        let is_name = self.cursor.skip_gap().is_ascii_lowercase();
        // Most tokens are plain, and the byte after them leaves no doubt about what they are.
        let Some((constant, end)) = self.cursor.peek_plain() else {
            return self.begin_other_operand();
        };
        match self.cursor.byte_at(end) {
            b',' | b')' | b']' => {
                self.batch.constants.push(constant);
                self.cursor.offset = end;
                Some(State::HasOperand(PRIMARY))
            }
            b'(' if is_name => self.begin_arguments(end),
            _ => self.begin_other_operand(),
        }
    }

    /// Reads a functor that ends at `name_end`, and its arguments as far as they are plain constants.
    #[inline(always)]
    fn begin_arguments(&mut self, name_end: usize) -> Option<State> {
        let mut cursor = self.cursor;
        let name = &cursor.text[cursor.offset..name_end];
        cursor.offset = name_end + "(".len();
        let (mut operands, has_room) = (1, self.outer.len() < limits::NESTING);
        while let Some((argument, end)) = cursor.peek_plain()
            && let mark @ (b',' | b')') = cursor.byte_at(end)
        {
            self.batch.constants.push(argument);
            cursor.offset = end + 1;
            if mark == b')' {
                self.cursor.offset = cursor.offset;
                self.batch.apply(name, operands);
                return (has_room && operands <= limits::ARITY).then_some(State::HasOperand(PRIMARY));
            }
            operands += 1;
            cursor.skip_gap();
        }
        self.cursor.offset = cursor.offset;
        self.open(Frame {
            operands,
            ..Frame::bracket(Construct::Arguments, name)
        })
    }

    #[inline(never)]
    fn begin_other_operand(&mut self) -> Option<State> {
        match self.cursor.rest() {
            [b'(', ..] => self.begin_bracket(Construct::Parentheses, None),
            [b'[', ..] => self.begin_bracket(Construct::List, Some(Symbol::NIL.name)),
            [b'{', ..] => self.begin_bracket(Construct::Braces, Some(BRACES)),
            [b'-', b'0'..=b'9', ..] => self.negative_number(),
            _ => self.begin_with_token(),
        }
    }

    /// With nothing in them, the brackets may be a constant with the name `empty`.
    fn begin_bracket(&mut self, construct: Construct, empty: Option<&'static str>) -> Option<State> {
        self.cursor.offset += 1;
        let next = self.cursor.skip_gap();
        let Some(name) = empty.filter(|name| name.ends_with(char::from(next))) else {
            return self.open(Frame::bracket(construct, ""));
        };
        self.cursor.offset += 1;
        if self.prefix_operator(name).is_some() {
            return None;
        }
        self.constant(name, SymbolKind::Name)
    }

    fn negative_number(&mut self) -> Option<State> {
        let start = self.cursor.offset;
        self.cursor.offset += 1;
        let digits = self.cursor.token()?.name;
        let written = &self.cursor.text[start..self.cursor.offset];
        let name = match digits {
            _ if digits == "0" => digits,
            _ if digits == written[1..] => written.into(),
            _ => format!("-{digits}").into(),
        };
        self.constant(&name, SymbolKind::Number)
    }

    fn begin_with_token(&mut self) -> Option<State> {
        let is_quoted = self.cursor.peek() == b'\'';
        let Token { name, kind } = self.cursor.token()?;
        if kind != SymbolKind::Name {
            return self.constant(&name, kind);
        }
        if RESERVED.contains(&&*name) {
            return None;
        }
        if self.cursor.peek() == b'(' {
            self.cursor.offset += 1;
            return self.open(Frame::bracket(Construct::Arguments, as_written(name)?));
        }
        let Some(prefix) = self.prefix_operator(&name) else {
            return self.constant(&name, kind);
        };
        if is_quoted || prefix.priority > self.frame.ceiling || !self.is_at_clear_operand() {
            return None;
        }
        self.open_operator(as_written(name)?, prefix, 1)
    }

    /// The prefix operator of a `name` that has just been read, unless the operand ends here.
    #[inline(always)]
    fn prefix_operator(&mut self, name: &str) -> Option<Operator> {
        let is_at_end = is_punctuation(self.cursor.skip_gap()) || self.cursor.is_at_full_stop();
        if is_at_end {
            return None;
        }
        self.operators.get(name, Fixity::Prefix)
    }

    /// Whether what comes next can only be the operand of a prefix operator.
    fn is_at_clear_operand(&self) -> bool {
        if matches!(self.cursor.peek(), b'(' | b'[') {
            return true;
        }
        let mut ahead = self.cursor;
        let Some(Token { name, .. }) = ahead.token() else {
            return false;
        };
        let is = |fixity| self.operators.get(&name, fixity).is_some();
        ahead.peek() == b'(' || !(is(Fixity::Infix) || is(Fixity::Postfix))
    }

    /// Gives an operand of this `priority` to the operator that follows, or else to the innermost construct.
    #[inline(always)]
    fn after_operand(&mut self, priority: u16) -> Option<State> {
        match (self.cursor.skip_gap(), self.frame.construct) {
            (b',', Construct::Arguments | Construct::List) => {
                self.cursor.offset += 1;
                self.frame.operands += 1;
                Some(State::NeedsOperand)
            }
            (b')', Construct::Arguments) if self.frame.operands <= limits::ARITY => {
                self.cursor.offset += 1;
                self.close_with_functor()
            }
            (b'.', Construct::Sentence) if self.cursor.is_at_full_stop() => {
                self.cursor.offset += 1;
                Some(State::Finished)
            }
            _ => self.after_other_operand(priority),
        }
    }

    #[inline(never)]
    fn after_other_operand(&mut self, priority: u16) -> Option<State> {
        let next = self.cursor.peek();
        if next == b',' && !self.frame.ends_at_comma {
            self.cursor.offset += 1;
            return self.give_to_operator(",", priority);
        }
        if !is_punctuation(next) && !self.cursor.is_at_full_stop() {
            if next == b'\'' {
                return None;
            }
            let token = self.cursor.token().filter(|token| token.kind == SymbolKind::Name)?;
            return self.give_to_operator(as_written(token.name)?, priority);
        }
        if self.frame.construct == Construct::Operator {
            return self.close_with_functor();
        }
        self.punctuate(next)
    }

    /// Reads a `mark` that follows an operand of the innermost bracket.
    ///
    /// A `|` that is not a list's own ends the sentence here, though it has closed the operators before it.
    fn punctuate(&mut self, mark: u8) -> Option<State> {
        match (mark, self.frame.construct) {
            (b'|', Construct::List) => {
                self.cursor.offset += 1;
                self.frame.construct = Construct::ListTail;
                return Some(State::NeedsOperand);
            }
            (b']', Construct::List | Construct::ListTail) => {
                if self.frame.construct == Construct::List {
                    self.constant(Symbol::NIL.name, SymbolKind::Name);
                }
                (0..self.frame.operands).for_each(|_| self.batch.apply(Symbol::CONS.name, 2));
            }
            (b'}', Construct::Braces) => self.batch.apply(BRACES, 1),
            (b')', Construct::Parentheses) => {}
            _ => return None,
        }
        self.cursor.offset += 1;
        self.close()
    }

    /// The operator `name` has been read after an operand of this `priority`. Those that bind tighter end first.
    fn give_to_operator(&mut self, name: &'a str, mut priority: u16) -> Option<State> {
        let get = |fixity| self.operators.get(name, fixity);
        let postfix = get(Fixity::Postfix);
        let operator = get(Fixity::Infix).xor(postfix).filter(|_| !RESERVED.contains(&name))?;
        loop {
            let is_in_operator = self.frame.construct == Construct::Operator;
            let fits = operator.priority <= self.frame.ceiling && priority <= operator.left;
            let takes_open_operator = is_in_operator && self.frame.priority <= operator.left;
            if fits && !takes_open_operator {
                break;
            }
            if !is_in_operator {
                return None;
            }
            priority = self.frame.priority;
            self.close_with_functor();
        }
        if postfix.is_some() {
            self.batch.apply(name, 1);
            return Some(State::HasOperand(operator.priority));
        }
        self.open_operator(name, operator, 2)
    }

    fn open_operator(&mut self, name: &'a str, operator: Operator, operands: usize) -> Option<State> {
        self.open(Frame {
            construct: Construct::Operator,
            name,
            operands,
            priority: operator.priority,
            ceiling: operator.right,
            ends_at_comma: self.frame.ends_at_comma,
        })
    }

    #[inline(always)]
    fn open(&mut self, frame: Frame<'a>) -> Option<State> {
        self.outer.push(std::mem::replace(&mut self.frame, frame));
        (self.outer.len() <= limits::NESTING).then_some(State::NeedsOperand)
    }

    #[inline(always)]
    fn close_with_functor(&mut self) -> Option<State> {
        self.batch.apply(self.frame.name, self.frame.operands);
        self.close()
    }

    #[inline(always)]
    fn close(&mut self) -> Option<State> {
        let priority = self.frame.priority;
        self.frame = self.outer.pop()?;
        Some(State::HasOperand(priority))
    }

    #[inline(always)]
    fn constant(&mut self, name: &str, kind: SymbolKind) -> Option<State> {
        self.batch.push_constant(name, kind);
        Some(State::HasOperand(PRIMARY))
    }
}

/// Whether `byte` is a mark that can end an operand.
#[inline(always)]
fn is_punctuation(byte: u8) -> bool {
    matches!(byte, b',' | b'|' | b')' | b']' | b'}')
}

/// The name of a functor, unless it has an escape.
fn as_written(name: Cow<'_, str>) -> Option<&str> {
    match name {
        Cow::Borrowed(name) => Some(name),
        Cow::Owned(_) => None,
    }
}

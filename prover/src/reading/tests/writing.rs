//! Writes random problems: mostly facts, in every spelling that the language has, and now and then with a flaw.

use fastrand::Rng;

// In each of these lists, spaces separate the entries, and `␣` stands for a space.
const PLAIN: &str = "a b c d n1 n2 x_Y9 fifteen_letters sixteen_letters_ seventeen_letters \
    a_name_that_takes_three_windows_of_sixteen a_name_that_is_longer_than_the_sixty_four_marks_that_one_read_can_give";
const UNUSUAL: &str = "0 7 42 007 -3 -0 -007 1.5 -1.5 1.0e10 1e3 1.50 2.0 20.000 0.0 0.001 0.00001 01.5 1.5e3 1.5x \
    0.1000000000000001 0.10000000000000001 99999999999999.9 0x1F 0b101 16'ff 0'a 0''' 0'. 0'% 1_000 1␣000 \
    123456789012345 1234567890123456 12345678901234567 'a' 'A␣b' '' '1' 'it''s' 'a.␣b' '%' '/*' '*/' 'a\\nb' 'a\\0\\' \
    '\\x61\\' 'a\\\nb' 'a\\c\n␣b' '-' '+' ',' '|' 'mod' '{}' 'sixteen_letters_' \"\" \"a\" \"1\" \"a.␣p(b).␣\" \
    \"fifteen_letters\" \"sixteen_letters_\" \"q\"\"q\" é été aé 'é' \"é\" 日本語の長い名前 ≤ +≤ e\u{301} [] [␣] {} ! ; \
    + - * = =.. \\+ mod dynamic table $ box squared twice sixteen_letters_é sixteen_letters_s";
const CELLS: &str = "a 0 12 '12' \"12\" 1.5 1.50 'a' 'A␣b' \"a\" 'a.␣p(b,c).␣'";
const FUNCTORS: &str = "f f g g h 'F␣x' 'f' 'a''b' + - é mod seventeen_letters p";
const PREDICATES: &str = "p p p q q r 'p' 'R␣s' é a_predicate_with_a_long_name";
const INFIX: &str = "+ + - * * / ^ mod : & ≤";
const LOOSE_INFIX: &str = "= <= ** , ; | -> :- --> => := =.. twice '+' ','";
const PREFIX: &str = "- - + \\ box";
const LOOSE_PREFIX: &str = "\\+ dynamic table $ :- ?- '-' {}";
const GAPS: &str = "␣ ␣␣ \n \t \u{a0} \u{feff} ␣%␣p(a).␣q(b).\n ␣/*␣p(a).␣q(b).␣*/ ␣/*␣/*␣p(a).␣*/␣p(b).\n*/ ␣/**/";
const ENDS: &str = ".␣ .␣ .%\n ./*␣*/ .\t ␣.\n .\u{a0} .\n\n .\r\n";
const OTHER_SENTENCES: &str = ":-␣op(200,xfy,+) :-␣op(500,yfx,^) :-␣op(500,xfy,&) :-␣op(700,xfx,=>) :-␣op(1200,xfx,=>) \
    :-␣op(200,fy,a) :-␣op(200,xfx,b) :-␣op(700,fx,p) :-␣op(0,xfx,**) :-␣op(100,yf,!) :-␣dynamic␣r/1 \
    :-␣assertion(p(a)) :-␣assertion(\\+␣q(f(a),␣z)) :-␣unheard_of ?-␣p(X),␣q(X,␣f(p(a))) p rain a:b a␣:=␣b";
const FLAWS: &str = "( ) [ ] { } , | . .␣ ' \" ` \\ % /* */ X _ 0' 1e 1. ␣ \0 \u{fffd} :- '[]' '.'(a,b) '[|]'(a,b) \
    end_of_file term_expansion(a,b).␣ a␣=>␣b.␣ (a,b).␣ [a].␣ {a}.␣ 7.␣ :-␣input(p/1).␣ :-␣include(x).␣";

/// The operators that the lists above need.
pub(super) const DECLARATIONS: &str = ":- op(500, xfy, &). :- op(300, yfx, ≤). :- op(200, fy, box). \
    :- op(100, yf, squared). :- op(100, xf, twice). :- op(400, yfx, twice).\n";

const MOST_SENTENCES: usize = 30;
const MOST_DEPTH: usize = 4;

pub(super) struct Writer {
    rng: Rng,
    text: String,
    /// One choice in so many is an unusual one.
    rarity: usize,
}

impl Writer {
    pub(super) fn problem(seed: u64) -> String {
        Self::text(seed, Self::sentence)
    }

    /// A problem that is mostly runs of flat facts.
    pub(super) fn table(seed: u64) -> String {
        Self::text(seed, Self::row)
    }

    fn text(seed: u64, sentence: fn(&mut Self)) -> String {
        let mut rng = Rng::with_seed(seed);
        let rarity = [3, 10, 40][rng.usize(..3)];
        let text = String::new();
        let mut writer = Self { rng, text, rarity };
        for _ in 0..writer.rng.usize(1..=MOST_SENTENCES) {
            sentence(&mut writer);
        }
        if writer.rng.usize(..4) == 0 {
            writer.spoil();
        }
        writer.text
    }

    fn one_of(&mut self, list: &str) {
        let entries = Vec::from_iter(list.split(' '));
        self.text += &entries[self.rng.usize(..entries.len())].replace('␣', " ");
    }

    /// A list that starts with a space has an empty entry.
    fn usually(&mut self, usual: &str, unusual: &str) {
        let is_unusual = self.rng.usize(..self.rarity) == 0;
        self.one_of(if is_unusual { unusual } else { usual });
    }

    fn sentence(&mut self) {
        let depth = self.rng.usize(..MOST_DEPTH);
        match self.rng.usize(..12) {
            0 => self.one_of(OTHER_SENTENCES),
            1 => {
                self.text += "?- p";
                self.arguments(depth);
            }
            2 | 3 => {
                self.term(depth);
                self.usually("␣<=␣ ␣=␣", "<= ␣=>␣ ␣:␣ ␣:=␣");
                self.term(depth);
            }
            _ => {
                self.one_of(PREDICATES);
                self.arguments(depth);
            }
        }
        self.usually(".\n", ENDS);
    }

    fn row(&mut self) {
        self.usually("p(", "q( pp( 'p'( p␣( q(p( p(a,");
        self.usually(PLAIN, UNUSUAL);
        self.usually(", ,␣", "␣, ,␣␣ ,\n ,/**/");
        self.usually(CELLS, UNUSUAL);
        self.usually(")", ") ␣) )) )+a");
        self.usually(".\n", ENDS);
    }

    fn arguments(&mut self, depth: usize) {
        self.text += "(";
        self.items(depth);
        self.text += ")";
    }

    fn items(&mut self, depth: usize) {
        for index in 0..self.rng.usize(1..=2) {
            self.text += if index == 0 { "" } else { "," };
            self.usually(" ␣", GAPS);
            self.term(depth);
            self.usually("", GAPS);
        }
    }

    fn term(&mut self, depth: usize) {
        let Some(depth) = depth.checked_sub(1) else {
            return self.usually(PLAIN, UNUSUAL);
        };
        match self.rng.usize(..12) {
            0..=3 => {
                self.one_of(FUNCTORS);
                self.arguments(depth);
            }
            4..=6 => {
                self.term(depth);
                self.usually("␣", " ␣");
                self.usually(INFIX, LOOSE_INFIX);
                self.usually("␣", " ␣");
                self.term(depth);
            }
            7 => {
                self.usually(PREFIX, LOOSE_PREFIX);
                self.usually("␣", " ␣");
                self.term(depth);
            }
            8 => {
                self.term(depth);
                self.usually("␣squared", "␣twice");
            }
            9 => self.list(depth),
            10 => self.arguments(depth),
            _ => {
                self.text += "{";
                self.items(depth);
                self.text += "}";
            }
        }
    }

    fn list(&mut self, depth: usize) {
        self.text += "[";
        self.items(depth);
        if self.rng.bool() {
            self.text += "|";
            self.term(depth);
        }
        self.text += "]";
    }

    /// Puts a flaw in, or leaves a character out, or cuts the text short.
    fn spoil(&mut self) {
        let place = self.text.floor_char_boundary(self.rng.usize(..self.text.len()));
        let rest = self.text.split_off(place);
        match self.rng.usize(..6) {
            0 => {}
            1 => self.text.extend(rest.chars().skip(1)),
            _ => {
                self.one_of(FLAWS);
                self.text += &rest;
            }
        }
    }
}

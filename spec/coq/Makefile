# Builds the soundness proof, and the checker that is extracted from it. See docs/trust.md.
#
#   make checker    build/verified-check
#   make            that, the examples, and the audit of what they assume

LOAD_PATH := -Q . Hornlocal
# Every warning is an error, but for one about a notation in Coq's own library.
COQC := coqc -w +all,-disj-pattern-notation -unset 'Auto Template Polymorphism' $(LOAD_PATH)
OCAMLOPT := ocamlopt -I build -w +a -warn-error +a -strict-sequence
HAND_OVER := cargo run --quiet --manifest-path ../../Cargo.toml --bin hornlocal-hand-over --

PROOF := $(filter-out Assumptions.v Examples.v Extraction.v build/%,$(wildcard *.v */*.v))
EXAMPLES := build/Lattice.vo build/Detour.vo
# In the order of linking.
DRIVER := syntax evidence verdict main

.PHONY: all checker audit clean always
.DELETE_ON_ERROR:

all: checker audit
checker: build/verified-check

# The proof

%.vo: %.v
	$(COQC) $<

build/dependencies: $(PROOF)
	mkdir -p build
	coqdep $(LOAD_PATH) $(PROOF) > $@

include build/dependencies

audit: Assumptions.v Examples.vo
	$(COQC) $<
	grep -x 'Closed under the global context' build/main-theorem.out
	grep -x 'Closed under the global context' build/other-theorems.out
	! grep -nwE 'Admitted|Axioms?|Parameters?|Conjectures?|admit' $(PROOF) Examples.v Extraction.v

# The examples

Examples.vo: Consequences.vo Soundness.vo $(EXAMPLES)
$(EXAMPLES): Certificate.vo

# Only Cargo knows whether the hand-over has changed.
build/Lattice.v: always
	$(HAND_OVER) ../../certs/library/lattice.cert > $@

build/Detour.v: always
	$(HAND_OVER) ../../tests/golden/v1/nonlocal.cert > $@

# The checker

build/verified.ml: Extraction.v Soundness.vo
	$(COQC) $<

# Extraction writes a catch-all case where the Coq text has one, which is OCaml's warning 4.
build/verified.cmx: build/verified.ml
	$(OCAMLOPT) -w -4 -c build/verified.mli build/verified.ml

build/verified-check: build/verified.cmx $(wildcard driver/*)
	cp driver/* build
	$(OCAMLOPT) -o $@ $< $(foreach name,$(DRIVER),build/$(name).mli build/$(name).ml)

clean:
	rm -rf build
	find . \( -name '*.vo' -o -name '*.vo[ks]' -o -name '*.glob' -o -name '.*.aux' -o -name .lia.cache \) -delete

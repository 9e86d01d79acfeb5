(** The size of derivations, which is the measure of every induction that a
    certificate asks for: of templates, ways, lemmas and tables. *)

From Coq Require Export Wf_nat.
From Hornlocal Require Export Basics.Derivability.

(** The atoms have sizes that add up to at most [n]. *)
Inductive total (has_size : nat -> atom -> Prop) (n : nat) : list atom -> Prop :=
| total_nil : total has_size n []
| total_cons a atoms first rest :
    has_size first a -> total has_size rest atoms -> first + rest <= n ->
    total has_size n (a :: atoms).

(** The atom has a derivation tree over [Y] with at most [n] rule instances.
    Atoms that are [free] cost nothing. *)
Inductive sized (R : list rule) (free : atom -> Prop) (Y : term -> Prop) (n : nat) : atom -> Prop :=
| sized_free a : free a -> sized R free Y n a
| sized_rule r s below :
    In r R -> total (sized R free Y) below (map (instance s) (premises r)) -> below < n ->
    over Y (instance s (head r)) ->
    sized R free Y n (instance s (head r)).

(** * Sub-multisets *)

Fixpoint consume (a : atom) (available : list atom) : option (list atom) :=
  match available with
  | [] => None
  | b :: rest => if a == b then Some rest else option_map (cons b) (consume a rest)
  end.

(** An induction hypothesis may stand in for part of Γ, but for each atom only
    once. If one served twice, the total size could rise. *)
Fixpoint sub_multiset (needed available : list atom) : bool :=
  match needed with
  | [] => true
  | a :: needed =>
      having remaining := consume a available in
      sub_multiset needed remaining
  end.

Lemma consume_split {a available remaining} :
  consume a available = Some remaining ->
  exists before after, available = before ++ a :: after /\ remaining = before ++ after.
Proof.
  revert remaining. induction available as [|b rest IH]; simpl; intros remaining Consumed; [discriminate|].
  destruct (equal_spec a b) as [<-|_].
  - injection Consumed as <-. now exists [], rest.
  - destruct (consume a rest); [|discriminate]. injection Consumed as <-.
    destruct (IH _ eq_refl) as (before & after & -> & ->). now exists (b :: before), after.
Qed.

Section Sizes.
  Context {R : list rule} {free : atom -> Prop} {Y : term -> Prop}.
  Notation sized := (sized R free Y).
  Notation total := (total sized).

  Lemma sized_weaken m n a : sized m a -> m <= n -> sized n a.
  Proof.
    intros [fact Free|r s below Member Premises Lower Head] Within; [now apply sized_free|].
    apply sized_rule with below; auto. lia.
  Qed.

  Lemma total_weaken m n atoms : total m atoms -> m <= n -> total n atoms.
  Proof. intros [|a rest first others] Within; econstructor; eauto. lia. Qed.

  Lemma total_one n a : sized n a <-> total n [a].
  Proof.
    split.
    - intros Sized. apply total_cons with n 0; [assumption|constructor|lia].
    - inversion 1. eapply sized_weaken; [eassumption|lia].
  Qed.

  Lemma total_app m k n front back : total m front -> total k back -> m + k <= n -> total n (front ++ back).
  Proof.
    intros Front Back. revert n.
    induction Front as [m|m a front first rest First _ IH Within]; intros n Sum; simpl.
    - apply total_weaken with k; [assumption|lia].
    - apply total_cons with first (rest + k); [assumption|now apply IH|lia].
  Qed.

  Lemma total_split front back :
    forall n, total n (front ++ back) -> exists m k, total m front /\ total k back /\ m + k <= n.
  Proof.
    induction front as [|a front IH]; intros n Total.
    - exists 0, n. auto using total_nil.
    - inversion Total as [|? ? first rest First Rest Within]; subst.
      destruct (IH _ Rest) as (m & k & Front & Back & Sum).
      exists (first + m), k. repeat split; [now apply total_cons with first m|assumption|lia].
  Qed.

  Lemma total_to_front n before a after : total n (before ++ a :: after) -> total n (a :: before ++ after).
  Proof.
    intros (m & k & Before & Rest & Sum)%total_split.
    inversion Rest as [|? ? first rest First After Within]; subst.
    apply total_cons with first (m + rest); [assumption| |lia].
    now apply total_app with m rest.
  Qed.

  Lemma total_from_front n before a after : total n (a :: before ++ after) -> total n (before ++ a :: after).
  Proof.
    inversion 1 as [|? ? first rest First Rest Within]; subst.
    apply total_split in Rest as (m & k & Before & After & Sum).
    apply total_app with m (first + k); [assumption| |lia].
    now apply total_cons with first k.
  Qed.

  Lemma total_take_out {atoms index a rest} n s :
    take_out atoms index = Some (a, rest) ->
    total n (map (instance s) atoms) <-> total n (instance s a :: map (instance s) rest).
  Proof.
    intros (before & after & -> & ->)%take_out_split. rewrite !map_app.
    split; [apply total_to_front|apply total_from_front].
  Qed.

  Lemma total_each {n atoms a} : total n atoms -> In a atoms -> sized n a.
  Proof.
    intros Total (before & after & ->)%in_split. apply total_to_front in Total.
    inversion Total. eapply sized_weaken; [eassumption|lia].
  Qed.

  Lemma total_filter s keep atoms others :
    forall n, total n (map (instance s) (atoms ++ others)) ->
              total n (map (instance s) (filter keep atoms ++ others)).
  Proof.
    induction atoms as [|a atoms IH]; simpl; intros n Total; [assumption|].
    inversion Total as [|? ? first rest First Rest Within]; subst.
    apply IH in Rest. destruct (keep a).
    - now apply total_cons with first rest.
    - apply total_weaken with rest; [assumption|lia].
  Qed.

  Theorem sub_multiset_no_larger s needed :
    forall n available, sub_multiset needed available = true ->
    total n (map (instance s) available) -> total n (map (instance s) needed).
  Proof.
    induction needed as [|a needed IH]; simpl; intros n available Checked Total; [constructor|].
    destruct (consume a available) as [remaining|] eqn:Consumed; [|discriminate].
    apply consume_split in Consumed as (before & after & -> & ->).
    rewrite map_app in Total. apply total_to_front in Total. rewrite <- map_app in Total.
    inversion Total as [|? ? first rest First Rest Within]; subst.
    apply total_cons with first rest; eauto.
  Qed.

  (** An atom that is not free gives way to the premises of the rule that
      derived it, and that lowers the total size. *)
  Theorem backchain {n a rest} :
    total n (a :: rest) -> ~ free a ->
    exists r s m, In r R /\ a = instance s (head r) /\ over Y a /\
                  m < n /\ total m (map (instance s) (premises r) ++ rest).
  Proof.
    intros Total NotFree. inversion Total as [|? ? first others First Rest Within]; subst.
    destruct First as [a Free|r s below Member Premises Lower Head]; [contradiction|].
    exists r, s, (below + others). repeat split; [assumption..|lia|].
    now apply total_app with below others.
  Qed.

  Lemma all_have_a_total atoms : (forall a, In a atoms -> exists n, sized n a) -> exists n, total n atoms.
  Proof.
    induction atoms as [|a atoms IH]; intros Each; [exists 0; constructor|].
    destruct (Each a) as [first First]; [now left|].
    destruct IH as [rest Rest]; [auto with datatypes|].
    exists (first + rest). now apply total_cons with first rest.
  Qed.

  Theorem derivable_has_a_size given a :
    (forall fact, In fact given -> free fact) -> derivable R given Y a -> exists n, sized n a.
  Proof.
    intros Free. induction 1 as [a Fact|r s Member _ IH Head].
    - exists 0. auto using sized_free.
    - destruct (all_have_a_total (map (instance s) (premises r))) as [below Premises].
      + intros a (p & <- & Premise)%in_map_iff. auto.
      + exists (S below). apply sized_rule with below; auto.
  Qed.
End Sizes.

(** Sizes where just the given facts are free, and any terms may be used. *)
Definition yields_within (R : list rule) (given : list atom) : nat -> atom -> Prop :=
  sized R (fun a => In a given) any_term.

Lemma yields_total R given atoms :
  Forall (yields R given) atoms -> exists n, total (yields_within R given) n atoms.
Proof.
  intros Each. apply all_have_a_total. intros a Member.
  apply derivable_has_a_size with given; [auto|apply (Forall_In Each Member)].
Qed.

Lemma yields_within_yields R given n : forall a, yields_within R given n a -> yields R given a.
Proof.
  induction n as [n IH] using lt_wf_ind.
  intros _ [a Fact|r s below Member Premises Lower _]; [now apply by_fact|].
  apply yields_by_rule; [assumption|]. intros p Premise.
  apply (IH below Lower), (total_each Premises), in_map, Premise.
Qed.

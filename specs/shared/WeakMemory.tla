----------------------------- MODULE WeakMemory -----------------------------
(***************************************************************************)
(* The memory of a multiprocessor.                                         *)
(*                                                                         *)
(*   sc       Each store is seen by all at once.                           *)
(*   tso      Stores wait in their thread's buffer, and leave it in order. *)
(*   relaxed  Stores to different words leave it in any order.  A thread   *)
(*            may also keep a value that has been overwritten, and load it *)
(*            later: that is a load that ran early.                        *)
(*                                                                         *)
(* No store passes an earlier load, so load buffering is left out.         *)
(*                                                                         *)
(* One step can make several accesses.  So each is a function on a record  *)
(* m of all the variables, and a step is Become of their composition.      *)
(***************************************************************************)
EXTENDS Sanitizer, Sequences, FiniteSets, TLC

CONSTANTS
    MemoryModel,
    StoreBuffer,    \* how many stores of one thread can be late at once
    StaleValues,    \* how many stale values there can be at once
    AddressDependencies

ASSUME MemoryModel \in {"sc", "tso", "relaxed"} /\ {StoreBuffer, StaleValues} \subseteq Nat \ {0}

VARIABLES
    word,           \* word[name][i]: the headers, and the collector's words
    buffer,         \* buffer[t]: the late stores of t, oldest first
    stale,          \* the overwritten values that some thread can still load
    ghostOrder,     \* <<s, p>>: pointer p was written after the stale value s was overwritten
    ghostTampered   \* something else than the program has changed what the program can see

Relaxed == MemoryModel = "relaxed"

\* The words.  A header is 0 for a free block, and odd for an object.
FieldAt(n, f)    == <<"field", n, f>>
SlotAt(t, s)     == <<"stack", t, s>>
Header(b)        == <<"header", "header", b>>
Shared(name, i)  == <<"shared", name, i>>
Pointer(name, i) == <<"pointer", name, i>>  \* a load through it is ordered after the load of it
Signal(name, i)  == <<"signal", name, i>>   \* never late or stale, and it orders nothing
Own(name, i)     == <<"own", name, i>>      \* only one thread uses it

HoldsReference(w) == w[1] \in {"field", "stack"}
CarriesOrder(w)   == w[1] \in {"field", "stack", "pointer", "own"}
IsWeak(w)         == MemoryModel # "sc" /\ w[1] \notin {"signal", "own"}
BlockOf(w)        == IF w[1] = "header" THEN w[3] ELSE IF w[1] = "field" THEN w[2] ELSE Null

Peek(m, w) ==
    CASE w[1] = "field" -> m.field[w[2]][w[3]]
      [] w[1] = "stack" -> m.stack[w[2]][w[3]]
      [] OTHER          -> m.word[w[2]][w[3]]

Poke(m, w, v) ==
    CASE w[1] = "field" -> [m EXCEPT !.field[w[2]][w[3]] = v]
      [] w[1] = "stack" -> [m EXCEPT !.stack[w[2]][w[3]] = v]
      [] OTHER          -> [m EXCEPT !.word[w[2]][w[3]] = v]

InUse(m, b) == m.word.header[b] % 2 = 1

Use(m, w) == IF BlockOf(w) \in Block /\ ~InUse(m, BlockOf(w)) THEN [m EXCEPT !.touched = TRUE] ELSE m

-----------------------------------------------------------------------------
(* Stale values, and address dependencies.  A datum is a value with the    *)
(* stale values that it comes after; a load through it cannot give those.  *)
(* Null comes after nothing.                                               *)

Datum(v, after) == [is |-> v, after |-> IF v = 0 THEN {} ELSE after]
Plain(v)        == Datum(v, {})

StaleOf(m, t)    == {s \in m.stale : s.thread = t}
StaleAt(m, t, w) == {s \in StaleOf(m, t) : s.word = w}

\* A pointer is in a word now, or is a stale value of that word.
Current(w) == <<"current", w>>
Former(w)  == <<"former", w>>

OrderOf(m, t, p) == {s \in StaleOf(m, t) : <<s, p>> \in m.order}
Ordering(m, p, after) ==
    [m EXCEPT !.order = {o \in @ : o[2] # p} \cup {<<s, p>> : s \in after}]

Forget(m, gone) ==
    IF gone = {} THEN m
    ELSE [m EXCEPT !.stale = @ \ gone,
                   !.order = {o \in @ : \A s \in gone :
                                 o[1] # s /\ ~(o[1].thread = s.thread /\ o[2] = Former(s.word))}]

Late(m, t, w) == {i \in DOMAIN m.buffer[t] : m.buffer[t][i].word = w}

\* The sets of threads that may keep the present value of w when t writes v.
Keepers(m, t, w, v) ==
    IF ~Relaxed \/ ~IsWeak(w) \/ Peek(m, w) = v THEN {{}}
    ELSE LET able == {u \in DOMAIN m.buffer \ {t} : StaleAt(m, u, w) = {} /\ Late(m, u, w) = {}}
         IN  {some \in SUBSET able : Cardinality(some) + Cardinality(m.stale) <= StaleValues}

Overwrite(m, t, w, v, keepers) ==
    LET kept == [m EXCEPT
            !.stale = @ \cup {[thread |-> u, word |-> w, value |-> Peek(m, w)] : u \in keepers},
            !.order = @ \cup {<<s, Former(w)>> : s \in UNION {OrderOf(m, u, Current(w)) : u \in keepers}}]
    IN  Ordering(kept, Current(w),
                 IF AddressDependencies /\ CarriesOrder(w) /\ v # 0
                 THEN {s \in m.stale : s.thread # t /\ s.word # w /\ BlockOf(s.word) # Globals} ELSE {})

\* A write reaches memory.
Land(m, t, w, v, byProgram, keepers) ==
    LET changes == Peek(m, w) # v
        older   == IF changes /\ Relaxed /\ IsWeak(w) THEN Overwrite(m, t, w, v, keepers) ELSE m
        noted   == IF changes /\ HoldsReference(w) /\ ~byProgram THEN [older EXCEPT !.meddled = {w}] ELSE older
    IN  Poke(Use(noted, w), w, v)

-----------------------------------------------------------------------------
(* The accesses.  Each gives the set of its possible outcomes, which is    *)
(* empty if the thread must wait.                                          *)

Outcome(m, datum) == [m |-> m, got |-> datum]
Only(m)           == {Outcome(m, Plain(0))}

\* The address comes after the stale values `after`.
LoadOutcomes(start, t, w, after) ==
    LET m    == IF w[1] = "field" THEN Use(start, w) ELSE start
        late == Late(m, t, w)
        Got(v, p) == Datum(v, IF CarriesOrder(w) THEN after \cup p ELSE {})
    IN  IF late # {}
        THEN {Outcome(m, Got(m.buffer[t][CHOOSE i \in late : \A j \in late : j <= i].value, {}))}
        ELSE {Outcome(Forget(m, StaleAt(m, t, w)), Got(Peek(m, w), OrderOf(m, t, Current(w))))}
             \cup {Outcome(m, Got(s.value, OrderOf(m, t, Former(w)))) : s \in StaleAt(m, t, w) \ after}

\* Whether a write to w may reach memory before the oldest n stores of t.
MayOvertake(m, t, n, w) ==
    n = 0 \/ (Relaxed /\ \A i \in 1..n : m.buffer[t][i].word # w /\ ~m.buffer[t][i].fenced)

Written(m, t, w, v, byProgram) ==
    {Forget(Land(m, t, w, v, byProgram, k), StaleAt(m, t, w)) : k \in Keepers(m, t, w, v)}

StoreOutcomes(start, t, w, v, byProgram) ==
    LET m     == IF w[1] = "field" THEN Use(start, w) ELSE start
        entry == [word |-> w, value |-> v, byProgram |-> byProgram, fenced |-> FALSE]
    IN  IF IsWeak(w) /\ Len(m.buffer[t]) < StoreBuffer
        THEN Only(Forget([m EXCEPT !.buffer[t] = Append(@, entry)], StaleAt(m, t, w)))
        ELSE IF IsWeak(w) /\ ~MayOvertake(m, t, Len(m.buffer[t]), w) THEN {}
        ELSE {Outcome(after, Plain(0)) : after \in Written(m, t, w, v, byProgram)}

\* A word that no other thread reads now is like a register: it keeps its datum whole.
PutOutcomes(m, w, datum) == Only(Ordering(Poke(m, w, datum.is), Current(w), datum.after))

\* One that fails is only a load.
SwapOutcomes(start, t, w, v, expected, after) ==
    LET m == IF w[1] = "field" THEN Use(start, w) ELSE start
    IN  IF IsWeak(w) /\ ~MayOvertake(m, t, Len(m.buffer[t]), w) THEN {}
        ELSE {Outcome(m, Plain(0)) : s \in {old \in StaleAt(m, t, w) \ after : old.value # expected}}
             \cup IF Peek(m, w) = expected THEN {Outcome(done, Plain(1)) : done \in Written(m, t, w, v, FALSE)}
                  ELSE Only(Forget(m, StaleAt(m, t, w)))

CaughtUp(m, t) == Forget(m, StaleOf(m, t))

FenceOutcomes(m, t) == IF m.buffer[t] = <<>> THEN Only(CaughtUp(m, t)) ELSE {}

\* No later store may overtake the oldest n.
Fenced(m, t, n) == IF n = 0 THEN m ELSE [m EXCEPT !.buffer[t][n].fenced = TRUE]

\* The allocator is atomic, and all see at once what it does.
ClaimOutcomes(m) == {Outcome(Poke(m, Header(b), 1), Plain(b)) : b \in {c \in Block : ~InUse(m, c)}}

FreeOutcomes(m, t, b) ==
    LET cleared == [Poke(Use(m, Header(b)), Header(b), 0) EXCEPT
                        !.field[b] = TLCEval(Blank(b)),
                        !.order = {o \in @ : o[2] \notin {Current(FieldAt(b, f)) : f \in FieldsOf(b)}}]
    IN  IF m.buffer[t] = <<>> THEN Only(Forget(cleared, {s \in m.stale : BlockOf(s.word) = b})) ELSE {}

\* The i-th store of t reaches memory.
Drained(m, t, i) ==
    IF i > Len(m.buffer[t]) THEN {}
    ELSE LET entry == m.buffer[t][i]
             held  == IF entry.fenced THEN Fenced(m, t, i - 1) ELSE m
             rest  == [held EXCEPT !.buffer[t] = SubSeq(@, 1, i - 1) \o SubSeq(@, i + 1, Len(@))]
         IN  IF MayOvertake(m, t, i - 1, entry.word)
             THEN {Land(rest, t, entry.word, entry.value, entry.byProgram, k) : k \in Keepers(m, t, entry.word, entry.value)}
             ELSE {}
=============================================================================

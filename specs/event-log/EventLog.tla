------------------------------ MODULE EventLog ------------------------------
(***************************************************************************)
(* The rules by which gcverify validate judges an event log.  They are     *)
(* written for reading, not for speed: reachability is computed afresh at  *)
(* each event.  Tests hold the validator against TLC.                      *)
(*                                                                         *)
(* An event is a record with every key, of which its op uses some.  An id  *)
(* is a positive number, and Null stands for null and for one that is      *)
(* absent.  Nil is any other key that is absent.  An id that is no address *)
(* has size 1.  A log of version 1 has no header, and no key of version 2. *)
(***************************************************************************)
EXTENDS Integers, Sequences

CONSTANT Logs       \* a set of logs, of which a behaviour judges one

VARIABLES
    log, line,      \* the log, and the number of its last event so far
    phase,          \* "running", "snapshot" or "shutdown"
    deferred,       \* the lines of the snapshot that wait until all its objects are known
    heap,           \* a record [id, size, colour, space, noted, immortal, finalizable] for each object
    edges,          \* a record [holder, label, target, weak, key] for each field or slot that is not null
    marking,        \* the spaces that are being marked; Nil for the whole heap
    owed,           \* a record [thread, holder, paidBy] for each barrier that is still to run
    verdict, at     \* what has been found, and at which line

vars == <<log, line, phase, deferred, heap, edges, marking, owed, verdict, at>>

Nil     == "-"
Null    == 0
Roots   == -1               \* the holder of all slots
Freed   == -2               \* what a reference to a freed object becomes, even if its id is reused
Forward == <<Nil, "(to)">>  \* the label of an old copy's one field

HasHeader == log[1].op = "log"
Barrier   == IF HasHeader THEN log[1].barrier ELSE Nil
Judging   == phase # "shutdown"

Or(given, otherwise) == IF given = Nil THEN otherwise ELSE given

Init ==
    /\ log \in Logs /\ line = 0 /\ phase = "running" /\ deferred = <<>>
    /\ heap = {} /\ edges = {} /\ marking = {} /\ owed = {} /\ verdict = "holds" /\ at = 0

-----------------------------------------------------------------------------
(* Objects and references. *)

Ids(objects) == {o.id : o \in objects}
Object(id)   == CHOOSE o \in heap : o.id = id
Overlap(o, start, size) == o.id < start + size /\ start < o.id + o.size
Has(id)      == \E o \in heap : Overlap(o, id, 1)

\* An interior pointer refers to its object.
Start(id) == IF Has(id) THEN (CHOOSE o \in heap : Overlap(o, id, 1)).id ELSE id

At(h, l)      == {d \in edges : d.holder = h /\ d.label = l}
IsOldCopy(id) == At(id, Forward) # {}

RECURSIVE Closure(_, _), Resolved(_)
Resolved(id) == IF IsOldCopy(id) THEN Resolved((CHOOSE d \in At(id, Forward) : TRUE).target) ELSE id

\* An ephemeron is strong while its key is reachable.
Closure(from, over) ==
    LET more == {d.target : d \in {c \in over : c.holder \in from /\ ~c.weak /\ c.key \in from \cup {Null}}} \ from
    IN  IF more = {} THEN from ELSE Closure(from \cup more, over)

Strong == Closure({Roots} \cup Ids({o \in heap : o.immortal}), edges)

\* What the program or a finalizer can reach.
Kept(objects, over) == Closure({Roots} \cup Ids({o \in objects : o.immortal \/ o.finalizable}), over)

Owner(e)  == IF e.global \/ ~HasHeader THEN Nil ELSE Or(e.owner, e.thread)
Holder(e) == IF e.obj = Null THEN Roots ELSE e.obj
Label(e)  == <<IF e.obj = Null THEN Owner(e) ELSE Nil, e.label>>

With(o, colour, noted, finalizable) ==
    [id |-> o.id, size |-> o.size, space |-> o.space, immortal |-> o.immortal,
     colour |-> IF o.immortal THEN "black" ELSE colour, noted |-> noted, finalizable |-> finalizable]

Painted(some, colour) == (heap \ some) \cup {With(o, colour, FALSE, o.finalizable) : o \in some}
InScope(e)            == {o \in heap : e.space \in {Nil, o.space}}

Mapped(d, holder, target, key) == [holder |-> holder, label |-> d.label, target |-> target, weak |-> d.weak, key |-> key]

-----------------------------------------------------------------------------
(* What an event makes of the heap: a new one, or a failure that ends the log. *)

Become(objects, references) == [heap |-> objects, edges |-> references, failure |-> Nil]
Fail(what)                  == [heap |-> heap, edges |-> edges, failure |-> what]
Same                        == Become(heap, edges)

\* Garbage whose referent is gone must not be revived.
Extend(objects, references) ==
    IF Judging /\ Freed \in Kept(objects, references) THEN Fail("NoLiveFreed") ELSE Become(objects, references)

Made(id, size, colour, space, immortal, finalizable) ==
    With([id |-> id, size |-> size, space |-> space, immortal |-> immortal], colour, FALSE, finalizable)

Alloc(e) ==
    IF \E o \in heap : Overlap(o, e.obj, e.size) THEN Fail("malformed")
    ELSE Become(heap \cup {Made(e.obj, e.size, Or(e.colour, "white"), e.space, e.immortal, FALSE)}, edges)

Written(e) ==
    IF e.value = Null THEN {}
    ELSE {[holder |-> Holder(e), label |-> Label(e), target |-> e.value, weak |-> e.weak, key |-> Resolved(e.key)]}

Write(e) ==
    IF IsOldCopy(e.obj) THEN Fail("ContentsPreserved")
    ELSE Extend(heap, (edges \ At(Holder(e), Label(e))) \cup Written(e))

Named(e)     == At(Resolved(Holder(e)), Label(e))
IsGuarded(d) == Judging /\ (IF d.key = Null THEN Resolved(d.target) ELSE d.key) \in Strong

Clear(e) == IF \E d \in Named(e) : IsGuarded(d) THEN Fail("NoLiveCleared") ELSE Become(heap, edges \ Named(e))

Expect(e) ==
    LET clearable == {d \in Named(e) : HasHeader /\ (d.weak \/ d.key # Null)}
    IN  IF \E d \in clearable : Freed \in {d.target, d.key} THEN Fail("NoFreeTouched")
        ELSE IF clearable # {} /\ e.value = Null
        THEN (IF \E d \in clearable : IsGuarded(d) THEN Fail("NoLiveCleared") ELSE Same)
        ELSE IF {Resolved(d.target) : d \in Named(e)} = {Resolved(e.value)} \ {Null} THEN Same
        ELSE Fail("ContentsPreserved")

Doomed(e) == Ids({o \in heap : IF e.obj = Null THEN o.space = e.space /\ ~o.immortal ELSE o.id = e.obj})

Free(e) ==
    LET After(id) == IF id \in Doomed(e) THEN Freed ELSE id
    IN  IF Judging /\ Doomed(e) \cap Kept(heap, edges) # {} THEN Fail("NoLiveFreed")
        ELSE Become({o \in heap : o.id \notin Doomed(e)},
                    {Mapped(d, d.holder, After(d.target), After(d.key)) : d \in {c \in edges : c.holder \notin Doomed(e)}})

\* Either all references follow at once, or they keep an old copy that forwards.  A key always follows.
Move(e) ==
    LET old       == Object(e.obj)
        to        == IF e.to = Null THEN e.obj ELSE e.to
        copy      == Made(to, old.size, Or(e.colour, old.colour), Or(e.space, old.space), FALSE, old.finalizable)
        others    == (heap \ {old}) \cup (IF e.forward THEN {With(old, old.colour, FALSE, FALSE)} ELSE {})
        After(id) == IF id = e.obj THEN to ELSE id
        rest      == {Mapped(d, After(d.holder), IF e.forward THEN d.target ELSE After(d.target), After(d.key)) : d \in edges}
        pointer   == [holder |-> e.obj, label |-> Forward, target |-> to, weak |-> FALSE, key |-> Null]
    IN  IF IsOldCopy(e.obj) \/ old.immortal \/ \E o \in others : Overlap(o, to, old.size) THEN Fail("malformed")
        ELSE Become(others \cup {copy}, rest \cup (IF e.forward THEN {pointer} ELSE {}))

Register(e) ==
    LET o == Object(Resolved(e.obj))
    IN  IF e.op = "finalize" /\ ~o.finalizable THEN Fail("malformed")
        ELSE Extend((heap \ {o}) \cup {With(o, o.colour, o.noted, e.op = "finalizable")}, edges)

Note(e) ==
    LET o == Object(e.obj)
    IN  Become((heap \ {o}) \cup {With(o, o.colour, e.op # "forget", o.finalizable)}, edges)

NamesNothing(e) ==
    /\ e.op # "alloc" /\ (Judging \/ e.op # "free")
    /\ \E id \in {e.obj, e.value, e.key} \ {Null} : ~Has(id)

Effect(e, number) ==
    IF phase = "snapshot" /\ e.op \notin {"alloc", "end-snapshot"} THEN Fail("malformed")
    ELSE IF NamesNothing(e) THEN Fail("NoFreeTouched")
    ELSE CASE e.op = "alloc"                            -> Alloc(e)
           [] e.op \in {"root", "store"}                -> Write(e)
           [] e.op = "expect"                           -> Expect(e)
           [] e.op = "clear"                            -> Clear(e)
           [] e.op = "free"                             -> Free(e)
           [] e.op = "move"                             -> Move(e)
           [] e.op = "shade"                            -> Become(Painted({Object(e.obj)}, "grey"), edges)
           [] e.op = "scan"                             -> Become(Painted({Object(e.obj)}, "black"), edges)
           [] e.op \in {"buffer", "remember", "forget"} -> Note(e)
           [] e.op \in {"finalizable", "finalize"}      -> Register(e)
           [] e.op = "thread-exit"                      -> Become(heap, {d \in edges : d.label[1] # Owner(e)})
           [] e.op = "begin-mark"     -> IF e.sticky THEN Same ELSE Become(Painted(InScope(e), "white"), edges)
           [] e.op = "end-mark"       -> IF e.space \in marking THEN Same ELSE Fail("malformed")
           [] e.op = "begin-snapshot" -> IF number = 2 THEN Same ELSE Fail("malformed")
           [] e.op = "end-snapshot"   -> IF phase = "snapshot" THEN Same ELSE Fail("malformed")
           [] e.op \in {"log", "touch", "shutdown"}     -> Same

-----------------------------------------------------------------------------
(* The declared barrier.  One that ran just before a store has left nothing white.  Otherwise it is owed. *)

IsExposed(d) ==
    /\ ~d.weak /\ d.key = Null /\ Has(Resolved(d.target))
    /\ LET o == Object(Resolved(d.target)) IN o.colour = "white" /\ ~o.noted /\ marking \cap {Nil, o.space} # {}

Debts(e) ==
    LET holder   == Object(e.obj)
        Debt(by) == [thread |-> e.thread, holder |-> e.obj, paidBy |-> by]
        old      == {d \in At(e.obj, Label(e)) : IsExposed(d) /\ d.target # e.value}
        new      == {d \in Written(e) : IsExposed(d)}
    IN  IF holder.immortal THEN {}
        ELSE IF holder.colour # "black"
        THEN (IF Barrier \in {"deletion", "hybrid"} THEN {Debt({Resolved(d.target)}) : d \in old} ELSE {})
        ELSE IF Barrier \in {"insertion", "hybrid", "steele"} /\ ~holder.noted
        THEN {Debt({Resolved(d.target), e.obj}) : d \in new}
        ELSE {}

\* Any thread can pay: the barrier then finds nothing to do.
Served(e) == IF e.op = "free" THEN Doomed(e) ELSE IF e.op \in {"shade", "scan", "buffer", "remember"} THEN {e.obj} ELSE {}

\* A bulk copy may run its barriers after its last store.
IsOverdue(debt, e) ==
    /\ debt.thread = e.thread
    /\ e.op \notin {"shade", "scan", "buffer", "remember", "touch"}
    /\ ~(e.op = "store" /\ e.obj = debt.holder)

Owed(e) ==
    IF e.op \in {"begin-mark", "end-mark", "move"} THEN {}
    ELSE {debt \in owed : ~IsOverdue(debt, e) /\ debt.paidBy \cap Served(e) = {} }
         \cup (IF e.op = "store" THEN Debts(e) ELSE {})

-----------------------------------------------------------------------------
\* The first of these stands, unless a graver failure follows.
Lesser(e) ==
    IF ~Judging \/ verdict # "holds" THEN Nil
    ELSE IF \E debt \in owed : IsOverdue(debt, e) THEN "BarrierRuns"
    ELSE IF e.op = "end-mark" /\ \E o \in InScope(e) : o.colour = "white" /\ o.id \in Strong THEN "MarkingComplete"
    ELSE Nil

Located(given) ==
    [obj |-> IF given.op = "alloc" THEN given.obj ELSE Start(given.obj), value |-> Start(given.value), key |-> Start(given.key),
     op |-> given.op, label |-> given.label, to |-> given.to, space |-> given.space, colour |-> given.colour,
     size |-> given.size, thread |-> given.thread, owner |-> given.owner, global |-> given.global,
     weak |-> given.weak, forward |-> given.forward, immortal |-> given.immortal, sticky |-> given.sticky]

\* Each quantifier has one value, which TLC evaluates once.  It may evaluate a LET at each use.
Apply(number) ==
    \E e \in {Located(log[number])} : \E result \in {Effect(e, number)} : \E found \in {Or(result.failure, Lesser(e))} :
        /\ heap' = result.heap /\ edges' = result.edges
        /\ owed' = IF result.failure = Nil THEN Owed(e) ELSE {}
        /\ marking' = CASE e.op = "begin-mark" -> marking \cup {e.space}
                        [] e.op = "end-mark"   -> marking \ {e.space}
                        [] OTHER               -> marking
        /\ phase' = CASE e.op = "begin-snapshot" -> "snapshot"
                      [] e.op = "end-snapshot"   -> "running"
                      [] e.op = "shutdown"       -> "shutdown"
                      [] OTHER                   -> phase
        /\ verdict' = Or(found, verdict)
        /\ at' = IF found = Nil THEN at ELSE number

IsCatchingUp == phase # "snapshot" /\ deferred # <<>>

Done == (line = Len(log) /\ ~IsCatchingUp) \/ verdict \notin {"holds", "MarkingComplete", "BarrierRuns"}

Next ==
    /\ ~Done /\ UNCHANGED log
    /\ IF IsCatchingUp THEN Apply(Head(deferred)) /\ deferred' = Tail(deferred) /\ UNCHANGED line
       ELSE /\ line' = line + 1
            /\ IF phase = "snapshot" /\ log[line + 1].op \in {"root", "store", "finalizable"}
               THEN deferred' = Append(deferred, line + 1) /\ UNCHANGED <<phase, heap, edges, marking, owed, verdict, at>>
               ELSE Apply(line + 1) /\ UNCHANGED deferred

Spec == Init /\ [][Next]_vars
=============================================================================

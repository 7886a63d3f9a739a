------------------------------ MODULE EventLog ------------------------------
(***************************************************************************)
(* The rules by which gcverify validate judges an event log.  They are     *)
(* written for reading, not for speed: reachability is computed afresh at  *)
(* each event.  Tests hold the validator against TLC.                      *)
(*                                                                         *)
(* An event is a record with every key, of which its op uses some.  Nil    *)
(* stands for null and for a key that is absent.  The roots are the fields *)
(* of the node Roots.                                                      *)
(***************************************************************************)
EXTENDS Naturals, Sequences

CONSTANT Logs       \* a set of logs, of which a behaviour judges one

VARIABLES
    log, line,      \* the log, and the number of its last event so far
    heap,           \* a record [id, colour, space] for each object
    edges,          \* a record [holder, label, target, weak] for each field that is not null
    marking,        \* the spaces that are being marked; Nil for the whole heap
    verdict, at     \* what has been found, and at which line

vars == <<log, line, heap, edges, marking, verdict, at>>

Nil     == "-"
Roots   == "(roots)"
Freed   == "(freed)"    \* what a reference to a freed object becomes, even if its id is reused
Forward == "(forward)"  \* the label of an old copy's one field

Ids(objects) == {o.id : o \in objects}
Object(id)   == CHOOSE o \in heap : o.id = id
Has(id)      == id \in Ids(heap)
IsOldCopy(id) == \E e \in edges : e.holder = id /\ e.label = Forward
Target(h, l) == IF \E e \in edges : e.holder = h /\ e.label = l
                THEN (CHOOSE e \in edges : e.holder = h /\ e.label = l).target ELSE Nil

RECURSIVE Closure(_, _), Resolved(_)
Closure(from, over) ==
    LET more == {e.target : e \in {d \in over : d.holder \in from /\ ~d.weak}} \ from
    IN  IF more = {} THEN from ELSE Closure(from \cup more, over)
Resolved(id) == IF IsOldCopy(id) THEN Resolved(Target(id, Forward)) ELSE id

Reachable(over) == Closure({Roots}, over)
Or(given, otherwise) == IF given = Nil THEN otherwise ELSE given

Init ==
    /\ log \in Logs /\ line = 0
    /\ heap = {} /\ edges = {} /\ marking = {} /\ verdict = "holds" /\ at = 0

-----------------------------------------------------------------------------
Fail(what) == verdict' = what /\ at' = line + 1 /\ UNCHANGED <<heap, edges, marking>>
Become(objects, references) == heap' = objects /\ edges' = references /\ UNCHANGED <<marking, verdict, at>>
Recoloured(some, colour) == {IF o \in some THEN [id |-> o.id, colour |-> colour, space |-> o.space] ELSE o : o \in heap}
InScope(e) == {o \in heap : e.space \in {Nil, o.space}}
Holder(e)  == Or(e.obj, Roots)

Alloc(e) ==
    IF Has(e.obj) THEN Fail("malformed")
    ELSE Become(heap \cup {[id |-> e.obj, colour |-> Or(e.colour, "white"), space |-> e.space]}, edges)

\* A root or a store.  It can revive garbage whose referent is gone.
Write(e) ==
    LET rest == {d \in edges : d.holder # Holder(e) \/ d.label # e.label}
        new  == IF e.value = Nil THEN rest
                ELSE rest \cup {[holder |-> Holder(e), label |-> e.label, target |-> e.value, weak |-> e.weak]}
    IN  IF IsOldCopy(e.obj) THEN Fail("ContentsPreserved")
        ELSE IF Freed \in Reachable(new) THEN Fail("NoLiveFreed")
        ELSE Become(heap, new)

Expect(e) ==
    IF Resolved(Target(Resolved(Holder(e)), e.label)) = Resolved(e.value) THEN Become(heap, edges)
    ELSE Fail("ContentsPreserved")

Renamed(d, old, new, both) ==
    [holder |-> IF d.holder = old THEN new ELSE d.holder, label |-> d.label, weak |-> d.weak,
     target |-> IF both /\ d.target = old THEN new ELSE d.target]

Free(e) ==
    IF e.obj \in Reachable(edges) THEN Fail("NoLiveFreed")
    ELSE Become(heap \ {Object(e.obj)}, {Renamed(d, e.obj, Freed, TRUE) : d \in {c \in edges : c.holder # e.obj}})

\* Either all references follow at once, or they keep an old copy that forwards.
Move(e) ==
    LET old  == Object(e.obj)
        to   == Or(e.to, e.obj)
        copy == [id |-> to, colour |-> Or(e.colour, old.colour), space |-> Or(e.space, old.space)]
        rest == {Renamed(d, e.obj, to, ~e.forward) : d \in edges}
    IN  IF IsOldCopy(e.obj) \/ (Has(to) /\ (e.forward \/ to # e.obj)) THEN Fail("malformed")
        ELSE IF e.forward
        THEN Become(heap \cup {copy}, rest \cup {[holder |-> e.obj, label |-> Forward, target |-> to, weak |-> FALSE]})
        ELSE Become((heap \ {old}) \cup {copy}, rest)

BeginMark(e) ==
    heap' = Recoloured(InScope(e), "white") /\ marking' = marking \cup {e.space} /\ UNCHANGED <<edges, verdict, at>>

\* The first such failure stands, unless a graver one follows.
EndMark(e) ==
    IF e.space \notin marking THEN Fail("malformed")
    ELSE /\ marking' = marking \ {e.space} /\ UNCHANGED <<heap, edges>>
         /\ IF verdict = "holds" /\ \E o \in InScope(e) : o.colour = "white" /\ o.id \in Reachable(edges)
            THEN verdict' = "MarkingComplete" /\ at' = line + 1
            ELSE UNCHANGED <<verdict, at>>

Apply(e) ==
    IF e.op # "alloc" /\ \E id \in {e.obj, e.value} \ {Nil} : ~Has(id) THEN Fail("NoFreeTouched")
    ELSE CASE e.op = "alloc"             -> Alloc(e)
           [] e.op \in {"root", "store"} -> Write(e)
           [] e.op = "expect"            -> Expect(e)
           [] e.op = "free"              -> Free(e)
           [] e.op = "move"              -> Move(e)
           [] e.op = "begin-mark"        -> BeginMark(e)
           [] e.op = "end-mark"          -> EndMark(e)
           [] e.op = "shade"             -> Become(Recoloured({Object(e.obj)}, "grey"), edges)
           [] e.op = "scan"              -> Become(Recoloured({Object(e.obj)}, "black"), edges)
           [] e.op \in {"touch", "buffer", "remember", "forget"} -> Become(heap, edges)

Done == line = Len(log) \/ verdict \notin {"holds", "MarkingComplete"}
Next == ~Done /\ Apply(log[line + 1]) /\ line' = line + 1 /\ UNCHANGED log
Spec == Init /\ [][Next]_vars
=============================================================================

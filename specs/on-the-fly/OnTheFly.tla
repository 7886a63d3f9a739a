------------------------------ MODULE OnTheFly ------------------------------
(***************************************************************************)
(* Mark-sweep that never stops the world, after Gammie, Hosking and        *)
(* Engelhardt (PLDI 2015).  An object is marked if its mark equals the     *)
(* mark sense, so one store makes the whole heap white.                    *)
(*                                                                         *)
(* A handshake goes by signals, which are outside the memory model, or     *)
(* through memory.  A work list is a bitmap in a word of its thread's own. *)
(***************************************************************************)
EXTENDS RacingMutator

CONSTANTS
    Handshake,  \* "signal" or "memory"
    Off         \* the safeguards that are taken away

With(safeguard, instructions) == If(safeguard \notin Off, instructions)

Collector == Mutators + 1
Threads   == 1..Collector

Phase           == Shared("phase", 1)
MarkSense       == Shared("markSense", 1)
AllocationSense == Shared("allocationSense", 1)
Mailbox(t)      == IF Handshake = "signal" THEN Signal("mailbox", t) ELSE Shared("mailbox", t)
List(t)         == Own("list", t)

Idle == 0   Starting == 1   Marking == 2   Sweeping == 3

\* A mailbox has a request, or else four times a list.
Respond == 1   Roots == 2   Work == 3

\* A header of 1 has no mark yet, so the sweep leaves it alone.
HeaderOf(sense) == 1 + 2 * 2^sense

Bit(b)        == 2^(b - 1)
Members(list) == {b \in Block : (list \div Bit(b)) % 2 = 1}

RECURSIVE Bitmap(_)
Bitmap(blocks) == IF blocks = {} THEN 0 ELSE Bit(Least(blocks)) + Bitmap(blocks \ {Least(blocks)})

\* Only the collector writes the phase and the senses.
Consult(t, w) == IF t = Collector THEN Get(w) ELSE Read(w)

-----------------------------------------------------------------------------
Mark(t, ref) == If(ref.is # Null, Then(Consult(t, MarkSense), "mark: sense", ref, 0))

\* The winner of the compare-and-swap puts the object on its own list.
MarkCode(t, i, got) ==
    CASE i.label = "mark"         -> Mark(t, got)
      [] i.label = "mark: sense"  -> Then(Read(Header(i.ref.is)), "mark: header", i.ref, HeaderOf(got.is))
      [] i.label = "mark: header" ->
             If(got.is # i.n, Then([Consult(t, Phase) EXCEPT !.expected = got.is], "mark: phase", i.ref, i.n))
      [] i.label = "mark: phase"  ->
             If(got.is # Idle, Then(Swap(Header(i.ref.is), i.expected, i.n), "mark: swapped", i.ref, 0))
      [] i.label = "mark: swapped" -> If(got.is = 1, Then(Get(List(t)), "queue", i.ref, Bit(i.ref.is)))
      [] i.label = "queue" ->
             <<Put(List(t), Datum(Bitmap(Members(got.is) \cup Members(i.n)), got.after \cup i.ref.after))>>

MarkField(ref, f) == Then(Read(FieldAt(ref.is, f)), "mark", ref, 0)

MutatorCode(t, i, got) ==
    CASE i.label \in ProgramLabels -> ProgramCode(t, i, got, FALSE)
      [] i.label = "initialise" -> Then(Read(AllocationSense), "born", i.ref, 0)
      [] i.label = "born" -> <<Write(Header(i.ref.is), HeaderOf(got.is))>> \o With("allocation-fence", ReleaseFence)
      [] i.label = "before store" ->
             With("deletion-barrier", MarkField(i.ref, i.n)) \o With("insertion-barrier", Mark(t, Stored(t, i)))
      [] i.label \in {"after store", "after load"} -> <<>>
      [] i.label = "asked" ->
             IF got.is % 4 = 0 THEN Again(i)
             ELSE If(got.is = Roots, ForEach(Slots, LAMBDA s : Then(Get(SlotAt(t, s)), "mark", None, 0)))
                  \o IF got.is = Respond THEN Call("reply", None, 0) ELSE Then(Get(List(t)), "reply", None, 1)
      [] i.label = "reply" ->
             If(i.n = 1, <<Put(List(t), None)>>) \o With("mutator-fence", FullFence) \o <<Write(Mailbox(t), 4 * got.is)>>
      [] OTHER -> MarkCode(t, i, got)

-----------------------------------------------------------------------------
Ask(request) == Call("handshake", None, request)

Scan(ref) == ForEach(IF ref.is = Globals THEN GlobalRoots ELSE Fields, LAMBDA f : MarkField(ref, f))
Trace     == Then(Get(List(Collector)), "trace", None, 0)

Cycle ==
    With("idle-handshake", Ask(Respond)) \o Then(Get(MarkSense), "flip", None, 0)

CollectorCode(t, i, got) ==
    CASE i.label = "flip" ->
             <<Write(MarkSense, 1 - got.is)>> \o With("flip-handshake", Ask(Respond)) \o Call("start", None, 1 - got.is)
      [] i.label = "start" ->
             <<Write(Phase, Starting)>> \o With("init-handshake", Ask(Respond)) \o Call("begin marking", None, i.n)
      [] i.label = "begin marking" ->
             <<Write(Phase, Marking), Write(AllocationSense, i.n)>>
             \o With("mark-handshake", Ask(Respond)) \o Call("roots", None, 0)
      [] i.label = "roots" -> Ask(Roots) \o Scan(Plain(Globals)) \o Call("round", None, 0)
      [] i.label = "round" ->
             Trace \o With("get-work", Ask(Work)) \o Then(Get(List(t)), "round over", None, 0)
      [] i.label = "trace" ->
             If(got.is # 0, LET b == Least(Members(got.is))
                            IN  <<Put(List(t), Datum(got.is - Bit(b), got.after))>> \o Scan(Datum(b, got.after)) \o Trace)
      [] i.label = "round over" ->
             IF got.is # 0 THEN Call("round", None, 0)
             ELSE <<Write(Phase, Sweeping)>> \o Then(Get(MarkSense), "sweep", None, 0)
      [] i.label = "sweep" ->
             ForEach(Objects, LAMBDA b : Then(Read(Header(b)), "swept", Plain(b), HeaderOf(1 - got.is))) \o <<Write(Phase, Idle)>>
      [] i.label = "swept" -> If(got.is = i.n, <<Free(i.ref.is)>>)
      [] i.label = "handshake" ->
             With("collector-fence", FullFence)
             \o ForEach(Mutators, LAMBDA u : <<Write(Mailbox(u), i.n)>>)
             \o ForEach(Mutators, LAMBDA u : Then(Read(Mailbox(u)), "answered", None, 0))
      [] i.label = "answered" -> IF got.is % 4 # 0 THEN Again(i) ELSE Then(Get(List(t)), "queue", None, got.is \div 4)
      [] OTHER -> MarkCode(t, i, got)

Code(t, i, got) == IF t = Collector THEN CollectorCode(t, i, got) ELSE MutatorCode(t, i, got)

-----------------------------------------------------------------------------
Listen(t) == Then(Read(Mailbox(t)), "asked", None, 0)

Allocate(t, s)    == Between(t) /\ Allocating(t, s, Code)
Drop(t, s)        == Between(t) /\ Dropping(t, s, Code)
Copy(t, s, from)  == Between(t) /\ Copying(t, s, from, Code)
Load(t, s, h, f)  == Between(t) /\ Loading(t, s, h, f, Code)
Store(t, h, f, s) == Between(t) /\ Storing(t, h, f, s, Code)
Answer(t)         == Between(t) /\ Run(t, <<"Answer">>, Listen(t), Code)
Collect           == Between(Collector) /\ Run(Collector, <<"Collect">>, Cycle, Code)
Continue(t)       == ~Between(t) /\ GoOn(t, Code)

Init == Start(Threads, [phase |-> 1, markSense |-> 1, allocationSense |-> 1, mailbox |-> Mutators, list |-> Collector])

Next ==
    \/ Collect
    \/ \E t \in Threads : Continue(t) \/ Drain(t) \/ Overtake(t) \/ Refresh(t)
    \/ \E t \in Thread :
          \/ Answer(t)
          \/ \E s \in Slot : Allocate(t, s) \/ Drop(t, s) \/ \E from \in Slot : Copy(t, s, from)
          \/ \E h \in 0..Slots, f \in AnyField : (\E s \in Slot : Load(t, s, h, f)) \/ \E s \in 0..Slots : Store(t, h, f, s)

\* A mutator finishes each operation.  It can answer only between two, so that fairness is strong.
IsBusy(t)  == CanMove(t, <<>>, Code)
IsAsked(t) == Between(t) /\ CanMove(t, Listen(t), Code)
Answers(t) == Between(t) /\ doing'[t] = <<"Answer">>

CanCollect == CanMove(Collector, Cycle, Code)

Spec ==
    /\ Init /\ [][Next]_vars
    /\ []<>(~CanCollect) \/ []<><<Moves(Collector)>>_vars
    /\ \A t \in Thread : /\ []<>(~IsBusy(t)) \/ []<><<Moves(t)>>_vars
                         /\ <>[](~IsAsked(t)) \/ []<><<Answers(t)>>_vars
    /\ \A t \in Threads : MemoryIsFair(t)

\* Or a barrier could fail to mark it, or have its mark overwritten.  A dead object's field may dangle.
PublishedIsInitialised ==
    \A n \in Closure(OnStacks \cup Children(Globals), Block) \cup {Globals} : \A b \in Children(n) : word.header[b] # 1

CycleTerminates == []<>Between(Collector)

-----------------------------------------------------------------------------
(* The protocol that is proved for any size, under sc.                     *)

Named(header) == CASE header = 0 -> "free" [] header = 1 -> "raw" [] header = HeaderOf(0) -> "even" [] OTHER -> "odd"

Ahead(labels) == Labelled(Collector, labels) # {}
WillSet(phase) == \E i \in Todo(Collector) : i.op = "store" /\ i.word = Phase /\ i.value = phase

\* The handshake for work begins with its first request, and each other with the step before that.
AwaitsWork == Ahead({"round over"}) /\ Ahead({"answered"}) /\ ~Will(Collector, "store", Mailbox(1))

Stage ==
    IF Between(Collector) THEN "resting"
    ELSE IF Ahead({"flip"}) \/ Will(Collector, "store", MarkSense) THEN "idle"
    ELSE IF Ahead({"start"}) \/ WillSet(Starting) THEN "flipped"
    ELSE IF Ahead({"begin marking"}) \/ Will(Collector, "store", AllocationSense) THEN "starting"
    ELSE IF Ahead({"roots"}) THEN "blackening"
    ELSE IF AwaitsWork \/ WillSet(Sweeping) THEN "gathering"
    ELSE IF Ahead({"round", "round over"}) THEN "tracing" ELSE "sweeping"

Asked ==
    IF Ahead({"round over"}) /\ ~AwaitsWork THEN {}
    ELSE {t \in Thread : word.mailbox[t] % 4 # 0 \/ Will(Collector, "store", Mailbox(t))}

\* A list is its mutator's until the answer is written, and the collector's from then on.
ListOf(t) ==
    IF t = Collector THEN {}
    ELSE Members(word.list[t]) \cup IF Will(t, "store", Mailbox(t)) THEN Members(Upcoming(t).value \div 4) ELSE {}

Delivered == {t \in Thread : Will(Collector, "load", Mailbox(t)) /\ ~Will(Collector, "store", Mailbox(t))}

Pending(n) ==
    IF n \in Members(word.list[Collector]) \/ \E t \in Delivered : n \in Members(word.mailbox[t] \div 4) THEN Layouts[n]
    ELSE {f \in Layouts[n] : Will(Collector, "load", FieldAt(n, f))}

RoutineOf(t) ==
    IF Doing(t, "Allocate") THEN (IF Upcoming(t).label = "born" THEN "allocate" ELSE "initialise")
    ELSE IF Doing(t, "Store") THEN "store" ELSE IF Doing(t, "Answer") THEN "answer" ELSE "none"

Owed(t) ==
    ({i.ref.is : i \in Labelled(t, {"mark: sense"})} \cup {stack[t][s] : s \in {z \in Slot : Will(t, "get", SlotAt(t, z))}}) \ {Null}

AccessOf(t) ==
    CASE Upcoming(t).label = "mark: header"  -> "header"
      [] Upcoming(t).label = "mark: phase"   -> "phase"
      [] Upcoming(t).label = "mark: swapped" -> "swap"
      [] OTHER                               -> "none"

BlackOf(t) ==
    IF AccessOf(t) \in {"header", "phase"} THEN Named(Upcoming(t).n)
    ELSE IF AccessOf(t) = "swap" \/ RoutineOf(t) = "initialise" THEN Named(Upcoming(t).value) ELSE "none"

Proved == INSTANCE OnTheFlyProtocol WITH
    Thread <- Threads, Field <- AnyField, Ref <- AnyNode, Layout <- Layouts, field <- Padded(field), stack <- StacksOf(Threads),
    header <- Tabulate(AnyNode, LAMBDA n : IF n \in Block THEN Named(word.header[n]) ELSE "free"),
    sense <- Named(HeaderOf(word.markSense[1])), newSense <- Named(HeaderOf(word.allocationSense[1])),
    active <- word.phase[1] # Idle, stage <- Stage, asked <- Asked,
    list <- Tabulate(Threads, ListOf), pending <- Tabulate(AnyNode, Pending),
    unswept <- {i.ref.is : i \in Labelled(Collector, {"swept"})},
    condemned <- IF Upcoming(Collector).op = "free" THEN BlockOf(Upcoming(Collector).word) ELSE Null,
    routine <- Tabulate(Threads, RoutineOf), object <- Tabulate(Threads, ObjectOf),
    place <- Tabulate(Threads, PlaceOf), value <- Tabulate(Threads, ValueOf),
    owed <- Tabulate(Threads, Owed), access <- Tabulate(Threads, AccessOf), black <- Tabulate(Threads, BlackOf),
    target <- Tabulate(Threads, LAMBDA t : IF AccessOf(t) = "none" THEN Null ELSE Upcoming(t).ref.is),
    found <- Tabulate(Threads, LAMBDA t : IF AccessOf(t) \in {"phase", "swap"} THEN Named(Upcoming(t).expected) ELSE "none")

RefinesProvedProtocol == Proved!Spec
=============================================================================

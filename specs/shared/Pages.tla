-------------------------------- MODULE Pages --------------------------------
(***************************************************************************)
(* Where objects lie.  Sections and figures are those of Bacon, Cheng,     *)
(* Grove and Vechev, Syncopation (LCTES 2005).                             *)
(*                                                                         *)
(* The mature heap comes first, in pages.  Any nurseries follow it.  Each  *)
(* object has its reference fields and an array of primitives, which may   *)
(* be empty.  A block has room for one word of the array, so an object can *)
(* take several blocks; it goes by the first.                              *)
(***************************************************************************)
EXTENDS NeverMoves, Sequences, FiniteSets

CONSTANTS
    HeapBlocks,     \* blocks in the mature heap
    PageSize,       \* blocks on a page
    NurserySize,    \* blocks in a nursery
    LongestArray,   \* elements in the longest array
    OfReferences,   \* whether the array holds the object's references, and no primitives
    ArrayletSize,   \* elements in an arraylet
    Arraylets,      \* how many arraylets there are
    Off             \* the safeguards and filters that are taken away

VARIABLES
    length,         \* length[b]: the elements of the object in block b
    spine,          \* spine[b]: its arraylets, in order
    freeArraylets

On(safeguard) == safeguard \notin Off

-----------------------------------------------------------------------------
(* Arrays (section 5, figure 8).  The object has a pointer to each full    *)
(* arraylet, and then the remaining elements.  An array is contiguous if   *)
(* it has no arraylet, pure if nothing remains, and otherwise mixed.       *)

Length         == 0..LongestArray
Shapes         == IF OfReferences THEN {Fields} ELSE Length
ArrayletsOf(n) == n \div ArrayletSize
WordsOf(n)     == ArrayletsOf(n) + (n % ArrayletSize)

\* The fields of a block that lie in its arraylets, and so stay put when it moves.
InArraylets == IF OfReferences THEN 1..(ArrayletsOf(Fields) * ArrayletSize) ELSE {}

\* The size classes are the powers of two.  An object takes the smallest that fits.
ClassOf == [n \in Length |-> Least({k \in {2^e : e \in 0..6} : k >= WordsOf(n)})]
Classes == {ClassOf[n] : n \in Length}
SizeOf(b) == ClassOf[length[b]]

ASSUME /\ HeapBlocks \in Block /\ HeapBlocks % PageSize = 0 /\ (OfReferences => LongestArray = Fields)
       /\ \A k \in Classes : PageSize % k = 0

Owned(b) == {spine[b][i] : i \in DOMAIN spine[b]}

\* The first n free arraylets.  They are all alike, so the choice does not matter.
NewSpine(n) ==
    [i \in 1..n |-> CHOOSE a \in freeArraylets : Cardinality({x \in freeArraylets : x <= a}) = i]

\* Each arraylet is either free or part of exactly one array, and no array lacks any.
ArrayletsAccounted ==
    /\ \A a \in 1..Arraylets :
          Cardinality({b \in Block : a \in Owned(b)}) = IF a \in freeArraylets THEN 0 ELSE 1
    /\ \A b \in allocated \ FromSpace : Len(spine[b]) = ArrayletsOf(length[b])

-----------------------------------------------------------------------------
(* Segregated free lists (section 2).  A page has the class of the objects *)
(* on it, and returns to the pool when the last one goes.                  *)

Mature    == 1..HeapBlocks
PageOf(b) == (b - 1) \div PageSize

Openings(k) ==
    {b \in Mature \ allocated :
        /\ (b - 1) % k = 0
        /\ \E o \in allocated : PageOf(o) = PageOf(b) /\ SizeOf(o) = k}

FreePages == {b \in Mature : (b - 1) % PageSize = 0 /\ \A o \in allocated : PageOf(o) # PageOf(b)}

\* Where an object of class k may go.  A page is begun only when the others are full.
Vacancies(k) == LET openings == Openings(k) IN IF openings # {} THEN openings ELSE FreePages

\* Not in the paper.  Every object outside the mature heap may have to move into
\* it, so room is kept for them all.  Is there room for one more of class `extra`?
HasRoom(extra) ==
    LET outside   == (allocated \ Mature) \ FromSpace
        Wanted(k) == Cardinality({b \in outside : SizeOf(b) = k}) + (IF k = extra THEN 1 ELSE 0)
        Short(k)  == {i \in 1..Wanted(k) : i > Cardinality(Openings(k))}
        NewPages(k) == {<<k, i>> : i \in 1..((Cardinality(Short(k)) * k + PageSize - 1) \div PageSize)}
    IN  On("reserve-room") => Cardinality(UNION {NewPages(k) : k \in Classes}) <= Cardinality(FreePages)

MayMake(n) ==
    /\ n \in Shapes
    /\ Cardinality(allocated \ FromSpace) < Capacity
    /\ ArrayletsOf(n) <= Cardinality(freeArraylets)
    /\ HasRoom(ClassOf[n])

-----------------------------------------------------------------------------
Nursery     == 1..((Objects - HeapBlocks) \div NurserySize)
BlocksOf(r) == IF r = 0 THEN {} ELSE (HeapBlocks + (r - 1) * NurserySize + 1)..(HeapBlocks + r * NurserySize)
=============================================================================

/-! The definitions and the claims. `OrdinalMMS.lean` proves each claim just as it stands here. -/
namespace OrdinalMMS
open Lean.Grind Std

-- Values lie in any ordered field R, such as the rationals or the reals.
variable {R : Type} [Field R] [LE R] [LT R] [LawfulOrderLT R] [IsLinearOrder R] [OrderedRing R]
  [DecidableLE R] {n m d : Nat}

/-- A partition of m goods into d bundles, which may be empty, names the bundle of each good.
An allocation among n agents is a partition into n bundles. -/
abbrev Partition (m d : Nat) := Fin m → Fin d

/-- Bundle j is worth the sum of the values of its goods. -/
def bundleValue (v : Fin m → R) (p : Partition m d) (j : Fin d) : R :=
  (((List.finRange m).filter fun g => p g = j).map v).sum

/-- What the ℓ least valuable bundles of a partition are worth together. -/
def worstBundles (ℓ : Nat) (v : Fin m → R) (p : Partition m d) : R :=
  ((((List.finRange d).map (bundleValue v p)).mergeSort (· ≤ ·)).take ℓ).sum

/-- A list of all the partitions. -/
def partitions : (m d : Nat) → List (Partition m d)
  | 0, _ => [nofun]
  | m + 1, d => (partitions m d).flatMap fun p => (List.finRange d).map fun j => Fin.cases j p

/-- The ℓ-out-of-d maximin share is the most that any partition secures in its ℓ worst bundles. -/
def share (ℓ d : Nat) (v : Fin m → R) : R :=
  ((partitions m d).map (worstBundles ℓ v)).foldr (fun x most => if x ≤ most then most else x) 0

/-- Some allocation of all the goods gives each agent at least her ℓ-out-of-d share. -/
def HasFairAllocation (ℓ d : Nat) (v : Fin n → Fin m → R) : Prop :=
  ∃ allocation : Partition m n, ∀ i, share ℓ d (v i) ≤ bundleValue (v i) allocation i

/-- **The snake theorem.** Every instance has an ℓ-out-of-(ℓn + ⌊(n + 1)/3⌋) allocation. -/
def SnakeTheorem (R : Type) [Field R] [LE R] [DecidableLE R] : Prop :=
  ∀ (n ℓ m : Nat) (v : Fin n → Fin m → R), 1 ≤ n → 1 ≤ ℓ → (∀ i g, 0 ≤ v i g) →
    HasFairAllocation ℓ (ℓ * n + (n + 1) / 3) v

/-- **Theorem 1.** Every instance has an ℓ-out-of-⌊(ℓ + ½)n⌋ allocation. -/
def Theorem1 (R : Type) [Field R] [LE R] [DecidableLE R] : Prop :=
  ∀ (n ℓ m : Nat) (v : Fin n → Fin m → R), 1 ≤ n → 1 ≤ ℓ → (∀ i g, 0 ≤ v i g) →
    HasFairAllocation ℓ ((2 * ℓ + 1) * n / 2) v

/-- No partition secures more than the share, so the list of partitions misses none. -/
def ShareIsMaximal (R : Type) [Field R] [LE R] [DecidableLE R] : Prop :=
  ∀ (ℓ m d : Nat) (v : Fin m → R) (p : Partition m d), worstBundles ℓ v p ≤ share ℓ d v

/-- The conclusion can fail: two agents with the goods 1, 1, 1 have no 2-out-of-3 allocation. -/
def ConclusionCanFail : Prop :=
  ¬ HasFairAllocation 2 3 fun (_ : Fin 2) (_ : Fin 3) => (1 : Rat)

end OrdinalMMS

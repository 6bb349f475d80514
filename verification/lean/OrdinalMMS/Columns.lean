import OrdinalMMS.Sums
/-! The columns. With K = ℓn, good p < K is a *top*, and good 2K − 1 − p is its *partner*.
Column j has the tops j, j + n, j + 2n, … and their partners. -/
namespace OrdinalMMS
open Lean.Grind Std
attribute [local instance] Semiring.natCast
variable {R : Type} [Field R] [LE R] [LT R] [LawfulOrderLT R] [IsLinearOrder R] [OrderedRing R]
variable {n ℓ m j : Nat} {f : Nat → R}

/-- The partner of a top, and the top of a partner. -/
def partner (n ℓ p : Nat) : Nat := 2 * (ℓ * n) - 1 - p

/-- The column of a good. A good that starts in the pool gets the number n. -/
def column (n ℓ g : Nat) : Nat :=
  if g < ℓ * n then g % n else if g < 2 * (ℓ * n) then partner n ℓ g % n else n

theorem column_lt (pos : 0 < n) {g : Nat} (h : g < 2 * (ℓ * n)) : column n ℓ g < n := by
  have := Nat.mod_lt g pos
  have := Nat.mod_lt (partner n ℓ g) pos
  grind [column]

theorem top_lt {r : Nat} (hj : j < n) (hr : r < ℓ) : r * n + j < ℓ * n := by
  have := Nat.mul_le_mul_right n (show r + 1 ≤ ℓ from hr)
  grind

/-- The k outermost pairs of a sum are its first k terms and its last k. -/
theorem total_from_both_ends {size : Nat} (k : Nat) (h : k ≤ size) :
    total k (fun p => f p + f (size - 1 - p)) + total (size - k) f = total k f + total size f := by
  induction k with
  | zero => grind [total]
  | succ k ih =>
    have ih := ih (by omega)
    rw [show size - k = size - (k + 1) + 1 by omega] at ih
    have : size - 1 - k = size - (k + 1) := by omega
    simp only [total, this] at *
    grind

/-- The places with remainder j are one from each row of n. -/
theorem total_every_nth (hj : j < n) (rows : Nat) :
    total (rows * n) (fun p => if p % n = j then f p else 0) = total rows fun r => f (r * n + j) := by
  induction rows with
  | zero => simp [total]
  | succ r ih =>
    have place (i : Nat) (h : i < n) : (r * n + i) % n = i := by
      rw [Nat.mul_comm, Nat.mul_add_mod, Nat.mod_eq_of_lt h]
    rw [Nat.succ_mul, total_split, ih, total_single (m := n) j]
    · simp only [total, hj, place j hj, if_true]
    · intro i hi ne; simp only [place i hi, ne, if_false]

/-- A column is worth the sum of its ℓ pairs. -/
theorem column_is_its_pairs (full : 2 * (ℓ * n) ≤ m) (hj : j < n) :
    worth m f (column n ℓ · = j) = total ℓ fun r => f (r * n + j) + f (partner n ℓ (r * n + j)) := by
  let inside g := if column n ℓ g = j then f g else 0
  have start : worth m f (column n ℓ · = j) = total m inside := total_congr (by grind)
  have paired := total_from_both_ends (f := inside) (size := 2 * (ℓ * n)) (ℓ * n) (by omega)
  rw [show 2 * (ℓ * n) - ℓ * n = ℓ * n by omega] at paired
  have same : total (ℓ * n) (fun p => inside p + inside (2 * (ℓ * n) - 1 - p))
      = total (ℓ * n) fun p => if p % n = j then f p + f (partner n ℓ p) else 0 := by
    refine total_congr fun p hp => ?_
    have top : column n ℓ p = p % n := if_pos hp
    have other : column n ℓ (2 * (ℓ * n) - 1 - p) = p % n := by
      rw [column, if_neg (by omega), if_pos (by omega), partner]; congr 1; omega
    simp only [inside, top, other, partner]
    split <;> grind
  have short : total m inside = total (2 * (ℓ * n)) inside := by
    refine total_shorten full fun g hg => if_neg ?_
    rw [column, if_neg (by omega), if_neg (by omega)]; omega
  rw [same, total_every_nth hj] at paired
  grind

end OrdinalMMS

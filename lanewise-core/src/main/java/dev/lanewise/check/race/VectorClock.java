package dev.lanewise.check.race;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A vector clock: for some invocations and groups of them, the time before which their accesses are known to be done.
 * It is an immutable Patricia trie, so that thousands of workgroups can each add to one, and keep it, in a few nodes.
 *
 * <p>A leaf has a key and a time. A branch has the bits that its keys share, above the one bit in which they part.
 */
final class VectorClock {
    static final VectorClock NONE = new VectorClock(-1, 0, 0, null, null);

    private final long key;
    private final long bit;
    private final int time;
    private final @Nullable VectorClock low;
    private final @Nullable VectorClock high;

    private VectorClock(long key, long bit, int time, @Nullable VectorClock low, @Nullable VectorClock high) {
        this.key = key;
        this.bit = bit;
        this.time = time;
        this.low = low;
        this.high = high;
    }

    /** Returns the time of a key, which is not negative, or 0. */
    int time(long wanted) {
        VectorClock at = this;
        while (at.bit != 0) {
            at = at.side(wanted);
        }
        return at.key == wanted ? at.time : 0;
    }

    VectorClock with(long added, int when) {
        return join(new VectorClock(added, 0, when, null, null));
    }

    /** Returns the later time for every key. Parts that the two share are neither walked nor copied. */
    VectorClock join(VectorClock other) {
        if (this == other || other == NONE) {
            return this;
        }
        if (this == NONE || other.bit > bit) {
            return other.join(this);
        }
        long apart = Long.highestOneBit(key ^ other.key);
        if (apart > bit) {
            boolean first = (key & apart) == 0;
            return new VectorClock(key & -apart & ~apart, apart, 0, first ? this : other, first ? other : this);
        }
        if (bit == 0) {
            return time >= other.time ? this : other;
        }
        VectorClock left = side(0);
        VectorClock right = side(-1);
        if (other.bit == bit) {
            left = left.join(other.side(0));
            right = right.join(other.side(-1));
        } else if ((other.key & bit) == 0) {
            left = left.join(other);
        } else {
            right = right.join(other);
        }
        if (left == low && right == high) {
            return this;
        }
        return left == other.low && right == other.high ? other : new VectorClock(key, bit, 0, left, right);
    }

    /** Takes one entry of a clock. */
    interface Visitor {
        void visit(long key, int time);
    }

    /** Visits the keys from {@code first} up to {@code end}. */
    void forEach(long first, long end, Visitor visitor) {
        if (bit == 0) {
            if (key >= first && key < end) {
                visitor.visit(key, time);
            }
        } else if (key < end && (key | (2 * bit - 1)) >= first) {
            side(0).forEach(first, end, visitor);
            side(-1).forEach(first, end, visitor);
        }
    }

    private VectorClock side(long wanted) {
        return Objects.requireNonNull((wanted & bit) == 0 ? low : high);
    }
}

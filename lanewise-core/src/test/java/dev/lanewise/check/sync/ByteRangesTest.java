package dev.lanewise.check.sync;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ByteRangesTest {
    private static BitSet random(Random random) {
        BitSet bits = new BitSet();
        for (int n = random.nextInt(6); n > 0; n--) {
            int start = random.nextInt(60);
            bits.set(start, start + random.nextInt(12));
        }
        return bits;
    }

    private static ByteRanges ranges(BitSet bits) {
        ByteRanges.Builder ranges = new ByteRanges.Builder();
        bits.stream().forEach(bit -> ranges.add(bit, bit + 1));
        return ranges.build();
    }

    @Test
    void behavesAsASetOfBits() {
        Random random = new Random(1);
        for (int round = 0; round < 5000; round++) {
            BitSet a = random(random);
            BitSet b = random(random);
            BitSet both = (BitSet) a.clone();
            BitSet either = (BitSet) a.clone();
            BitSet only = (BitSet) a.clone();
            both.and(b);
            either.or(b);
            only.andNot(b);
            assertEquals(ranges(both), ranges(a).intersection(ranges(b)));
            assertEquals(ranges(either), ranges(a).plus(ranges(b)));
            assertEquals(ranges(only), ranges(a).minus(ranges(b)));
            assertEquals(a.intersects(b), ranges(a).overlaps(ranges(b)));
            assertEquals(a.cardinality(), ranges(a).size());
        }
    }
}

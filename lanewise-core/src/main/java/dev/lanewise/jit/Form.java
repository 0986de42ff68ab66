package dev.lanewise.jit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** How a kernel moves one vector of an access. The first word of each is where the uniform part of the index leads. */
sealed interface Form {
    default int words() {
        return 1;
    }

    /** All lanes of a vector read one word. */
    record Broadcast() implements Form {}

    /** Lanes read through their pattern's offsets. */
    record Gather() implements Form {}

    /**
     * The index is computed by the shader. The words are its uniform part and then, for the first of a group, the
     * memory's base, limit and scale. The table is the lane offsets, which buffers do not need.
     *
     */
    record Computed(boolean buffer) implements Form {
        @Override
        public int words() {
            return 4;
        }
    }

    /**
     * The lanes' words lie in a few stretches of a vector's length, alike in every vector: one for consecutive words,
     * one per row of a narrow workgroup, and as many as the stride for members of structs. There is a word per window.
     */
    record Windows(List<Window> windows) implements Form {
        @Override
        public int words() {
            return windows.size();
        }
    }

    /**
     * One stretch of memory.
     *
     * @param lanes a bit for each lane whose word is in it
     * @param positions for each lane where its word is; empty if that is the lane's own position
     */
    record Window(int lanes, List<Integer> positions) {
        /** Returns whether no two lanes share a word. */
        boolean isOneToOne() {
            return positions.isEmpty()
                    || laneAt().stream().filter(lane -> lane >= 0).count() == Integer.bitCount(lanes);
        }

        /** Returns for each position the lane whose word is there, or -1. */
        List<Integer> laneAt() {
            List<Integer> inverse = new ArrayList<>(Collections.nCopies(positions.size(), -1));
            for (int lane = 0; lane < positions.size(); lane++) {
                if ((lanes >> lane & 1) != 0) {
                    inverse.set(positions.get(lane), lane);
                }
            }
            return inverse;
        }
    }
}

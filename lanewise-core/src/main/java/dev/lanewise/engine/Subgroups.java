package dev.lanewise.engine;

import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Type;
import java.util.Arrays;

/** The actions across the lanes of subgroups, which are aligned slices of a batch. */
final class Subgroups {
    private Subgroups() {}

    static Action action(Subgroup operation, Instruction instruction, int[] operands, int[] results) {
        Type type = instruction.result().type();
        return switch (operation) {
            case Subgroup.Elect _ -> frame -> elect(frame, results[0]);
            case Subgroup.Ballot _ -> frame -> ballot(frame, operands[0], results);
            case Subgroup.First _ -> frame -> first(frame, type, operands[0], results[0]);
            case Subgroup.Shuffle shuffle -> frame -> shuffle(frame, shuffle.quad(), type, operands, results[0]);
            case Subgroup.Combine combine -> new Combining(combine, type, operands[0], results[0]);
        };
    }

    private static void elect(Frame frame, int result) {
        long[] lanes = frame.batch.takingPart(frame.active, false);
        long[] d = (long[]) frame.vectors[result];
        int last = frame.batch.subgroupSize() - 1;
        Arrays.fill(d, 0);
        for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, (lane | last) + 1)) {
            Masks.set(d, lane, true);
        }
    }

    private static void ballot(Frame frame, int predicate, int[] results) {
        long[] lanes = frame.batch.takingPart(frame.active, false);
        long[] votes = (long[]) frame.lanes(predicate, Type.BOOL, 0);
        int size = frame.batch.subgroupSize();
        int keep = size >= 32 ? -1 : (1 << size) - 1;
        for (int part = 0; part < results.length; part++) {
            int[] d = (int[]) frame.vectors[results[part]];
            if (32 * part >= size) {
                Arrays.fill(d, 0);
                continue;
            }
            for (int lane = Masks.next(frame.active, 0);
                    lane >= 0;
                    lane = Masks.next(frame.active, (lane | (size - 1)) + 1)) {
                int start = lane & -size;
                int at = start + 32 * part;
                Arrays.fill(d, start, start + size, (int) ((lanes[at >> 6] & votes[at >> 6]) >>> at) & keep);
            }
        }
    }

    private static void first(Frame frame, Type type, int value, int result) {
        long[] lanes = frame.batch.takingPart(frame.active, false);
        Object values = frame.lanes(value, type, 0);
        int size = frame.batch.subgroupSize();
        for (int lane = Masks.next(frame.active, 0);
                lane >= 0;
                lane = Masks.next(frame.active, (lane | (size - 1)) + 1)) {
            int start = lane & -size;
            int source = Masks.next(lanes, start);
            long bits = source >= 0 && source < start + size ? Lanes.get(type, values, source) : 0;
            Lanes.fill(type, frame.vectors[result], start, start + size, bits);
        }
    }

    private static void shuffle(Frame frame, boolean quad, Type type, int[] operands, int result) {
        long[] lanes = frame.batch.takingPart(frame.active, quad);
        Object values = frame.lanes(operands[0], type, 0);
        int[] ids = frame.ints(operands[1], 1);
        Object d = frame.vectors[result];
        int size = frame.batch.subgroupSize();
        int[] spans = frame.spans();
        for (int n = 0, end = frame.spanEnd(); n < end; n += 2) {
            boolean whole = areAllOn(lanes, spans[n] & -size, (spans[n + 1] + size - 1) & -size);
            if (whole && values instanceof int[] from && d instanceof int[] to) {
                shuffle(from, ids, size, to, spans[n], spans[n + 1]);
            } else if (whole && values instanceof float[] from && d instanceof float[] to) {
                shuffle(from, ids, size, to, spans[n], spans[n + 1]);
            } else {
                for (int lane = spans[n]; lane < spans[n + 1]; lane++) {
                    int source = source(lane, ids[lane], size, lanes);
                    Lanes.set(type, d, lane, source < 0 ? 0 : Lanes.get(type, values, source));
                }
            }
        }
    }

    private static boolean areAllOn(long[] lanes, int from, int to) {
        long all = -1;
        for (int word = from >> 6; word <= (to - 1) >> 6; word++) {
            all &= lanes[word];
        }
        return all == -1;
    }

    private static void shuffle(int[] from, int[] ids, int size, int[] to, int first, int end) {
        for (int lane = first; lane < end; lane++) {
            to[lane] = (ids[lane] & -size) == 0 ? from[(lane & -size) + ids[lane]] : 0;
        }
    }

    private static void shuffle(float[] from, int[] ids, int size, float[] to, int first, int end) {
        for (int lane = first; lane < end; lane++) {
            to[lane] = (ids[lane] & -size) == 0 ? from[(lane & -size) + ids[lane]] : 0;
        }
    }

    /** Returns the batch's lane for an id in a lane's subgroup, or -1 if it does not take part. */
    private static int source(int lane, int id, int size, long[] lanes) {
        int source = (lane & -size) + id;
        return (id & -size) == 0 && Masks.get(lanes, source) ? source : -1;
    }
}

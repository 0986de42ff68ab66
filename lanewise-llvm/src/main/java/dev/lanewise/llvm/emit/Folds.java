package dev.lanewise.llvm.emit;

import dev.lanewise.ir.Op;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.llvm.assembly.Operand;
import java.util.function.IntUnaryOperator;

/**
 * Reductions and scans within aligned clusters of a chunk's lanes, in the order that {@link Subgroup.Combine} gives.
 *
 * @param neutral a vector that the operation leaves any other as it is with
 */
record Folds(Chunk chunk, Op op, Operand neutral, int cluster) {
    /** Gives every lane its cluster's total. */
    Operand[] reduce(Operand[] lanes) {
        int width = chunk.width;
        int each = Math.ceilDiv(cluster, width);
        Operand[] totals = lanes.clone();
        for (int first = 0; first < totals.length; first += each) {
            for (int half = each / 2; half > 0; half /= 2) {
                for (int n = first; n < first + half; n++) {
                    totals[n] = apply(totals[n], totals[n + half]);
                }
            }
            Operand total = totals[first];
            for (int half = Math.min(cluster, width) / 2; half > 0; half /= 2) {
                int bit = half;
                total = isSymmetric()
                        ? apply(total, permute(total, lane -> lane ^ bit))
                        : apply(permute(total, lane -> lane & ~bit), permute(total, lane -> lane | bit));
            }
            for (int n = first; n < first + each; n++) {
                totals[n] = total;
            }
        }
        return totals;
    }

    /** Of two zeros, a minimum or maximum gives the first. */
    private boolean isSymmetric() {
        return op != Op.FMIN && op != Op.FMAX && op != Op.DMIN && op != Op.DMAX;
    }

    /** Gives every lane the total of its cluster up to itself. */
    Operand[] scan(Operand[] lanes) {
        int width = chunk.width;
        Operand[] sums = lanes.clone();
        for (int half = 1; half < cluster; half *= 2) {
            int bit = half;
            for (int n = 0; n < sums.length; n++) {
                if (half < width) {
                    Operand lower = permute(sums[n], lane -> (lane & bit) == 0 ? width : (lane & -bit) - 1);
                    sums[n] = apply(lower, sums[n]);
                } else if ((n * width & half) != 0) {
                    sums[n] = apply(permute(sums[(n * width & -half) / width - 1], _ -> width - 1), sums[n]);
                }
            }
        }
        return sums;
    }

    /** Gives every lane the value of the one before it in its cluster, and the first the neutral one. */
    Operand[] previous(Operand[] lanes) {
        int width = chunk.width;
        return chunk.each(n -> {
            int[] sources = new int[width];
            for (int lane = 0; lane < width; lane++) {
                sources[lane] = (n * width + lane) % cluster == 0 || lane == 0 ? 2 * width - 1 : lane - 1;
            }
            return chunk.code.shuffle(lanes[n], n * width % cluster == 0 ? neutral : lanes[n - 1], sources);
        });
    }

    private Operand apply(Operand a, Operand b) {
        return chunk.arithmetic.apply(op, a, b);
    }

    /** A source past the vector's end gives the neutral element. */
    private Operand permute(Operand vector, IntUnaryOperator source) {
        int[] sources = new int[chunk.width];
        for (int lane = 0; lane < sources.length; lane++) {
            sources[lane] = source.applyAsInt(lane);
        }
        return chunk.code.shuffle(vector, neutral, sources);
    }
}

package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I1;
import static dev.lanewise.llvm.assembly.LlvmType.I32;

import dev.lanewise.ir.Memory;
import dev.lanewise.llvm.analysis.Ranges;
import dev.lanewise.llvm.analysis.Stride;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where a group of accesses goes in a chunk, and the tests that keep it inside its memory. */
final class Addresses {
    final Chunk chunk;
    final Values values;
    final AccessGroup group;
    final Descriptor memory;

    /** The bytes that an index counts. */
    final int unit;

    /** The indices below this are in bounds. */
    final Operand limit;

    /** Whether the index of every member is known to be in bounds in every lane, on or off. */
    final boolean proven;

    private final FunctionBuilder code;
    private final Index uniform;

    Addresses(Chunk chunk, Values values, AccessGroup group, Descriptor memory) {
        this.chunk = chunk;
        this.values = values;
        this.group = group;
        this.memory = memory;
        this.code = chunk.code;
        this.unit = group.unit();
        this.limit = memory.limit(code, unit);
        this.uniform = values.lane(group.uniform(), 0);
        Memory owned = memory.owned();
        Ranges ranges = chunk.unit.ranges;
        Ranges.Range range = ranges.of(group.perLane()).plus(ranges.of(group.uniform()));
        boolean inside = true;
        for (int offset : group.offsets()) {
            inside &= owned != null && range.low() + offset >= 0 && range.high() + offset < owned.size() / unit;
        }
        this.proven = inside;
    }

    Stride stride() {
        return chunk.analysis.strides().of(group.perLane());
    }

    /** Returns the first member's index in a lane, counted from the chunk's first. */
    Index lane(int lane) {
        return values.lane(group.perLane(), lane).plus(code, uniform);
    }

    /** Returns a member's index in every lane. */
    Operand[] indices(int member) {
        Operand[] perLane = values.vectors(group.perLane());
        Operand shared = code.splat(uniform.plus(group.offsets()[member]).value(code), chunk.width);
        return chunk.each(n -> code.binary("add", perLane[n], shared));
    }

    /** Returns the addresses of indices. */
    Operand[] of(Operand[] indices) {
        return chunk.each(n -> memory.elements(chunk, n, elementType(), indices[n]));
    }

    /** Returns the lanes of a mask whose indices are in bounds. */
    Operand inBounds(Operand mask, Operand indices) {
        return proven
                ? mask
                : chunk.masks.and(mask, chunk.masks.of(code.compare("ult", indices, code.splat(limit, chunk.width))));
    }

    /** Returns the windows for this access, or null. Of an index that nothing is known of, consecutive is the best guess. */
    @Nullable
    Windows windows() {
        int mostGroup = memory.workgroupStride() == null
                ? chunk.width
                : chunk.analysis.strides().workgroupGroup();
        Stride stride = stride();
        if (stride.group() == 1) {
            stride = group.members().size() == 1 ? Stride.guess(chunk.width, 1) : stride;
        }
        return Windows.cheapest(stride, mostGroup, group.offsets(), unit);
    }

    /** Returns whether windows are right without a test of where the lanes' indices really lie. */
    static boolean isCertain(Windows windows) {
        return windows.stride().certain() || windows.group() == 1;
    }

    /** Returns the index at which each window of the chunk starts. */
    Index[] starts(Windows windows) {
        Index[] starts = new Index[chunk.vectors * windows.count()];
        for (int n = 0; n < starts.length; n++) {
            starts[n] = lane(n * windows.group()).plus(windows.starts()[n % windows.count()]);
        }
        return starts;
    }

    Operand address(Windows windows, Index[] starts, int window) {
        return starts[window].in(code, memory.baseOf(chunk, window * windows.group()), unit);
    }

    /** Returns, for each element of a window, whether it is in bounds. */
    Operand elementsInBounds(Index start, int length) {
        Operand indices = code.binary(
                "add", code.splat(start.value(code), length), I32.elements(FunctionBuilder.sequence(0, length)));
        return code.compare("ult", indices, code.splat(limit, length));
    }

    /** Returns whether all windows lie in bounds and cover the lanes of a mask, or null if that is known. */
    @Nullable
    Operand guard(Windows windows, Index[] starts, Operand[] lanes) {
        boolean certain = isCertain(windows);
        Operand holds = certain ? null : matches(windows, lanes);
        if (proven && certain) {
            return null;
        }
        if (windows.count() > 2) {
            return both(holds, allBelow(windows, room(windows.length())));
        }
        return both(holds, fit(starts, windows.length()));
    }

    /** Returns the number of indices at which so many elements fit. */
    private Operand room(long length) {
        return code.intrinsic("usub.sat", limit, I32.constant(length - 1));
    }

    /** Returns whether windows lie in bounds. Those that are a short, known way apart take one test. */
    Operand fit(Index[] starts, int length) {
        Operand holds = null;
        for (int first = 0, next; first < starts.length; first = next) {
            int high = 0;
            for (next = first + 1;
                    next < starts.length && starts[next].follows(starts[first], length * starts.length);
                    next++) {
                high = Math.max(high, starts[next].offset() - starts[first].offset());
            }
            holds = both(holds, code.compare("ult", starts[first].value(code), room(high + length)));
        }
        return Objects.requireNonNull(holds);
    }

    private Operand both(@Nullable Operand a, Operand b) {
        return a == null ? b : code.binary("and", a, b);
    }

    /** Tests the starts of many windows at once, in the first lanes of their groups. */
    private Operand allBelow(Windows windows, Operand room) {
        int[] starts = new int[chunk.width];
        int[] others = new int[chunk.width];
        for (int lane = 0; lane < chunk.width; lane++) {
            starts[lane] = windows.starts()[lane / windows.group()];
            others[lane] = lane % windows.group() == 0 ? 0 : -1;
        }
        Operand[] indices = indices(0);
        Operand bound = code.splat(room, chunk.width);
        return chunk.masks.every(chunk.each(n -> {
            Operand inside = code.compare("ult", code.binary("add", indices[n], I32.elements(starts)), bound);
            return chunk.masks.of(code.binary("or", inside, I1.elements(others)));
        }));
    }

    private Operand matches(Windows windows, Operand[] lanes) {
        int[] firsts = new int[chunk.width];
        int[] distances = new int[chunk.width];
        for (int lane = 0; lane < chunk.width; lane++) {
            firsts[lane] = lane & -windows.group();
            distances[lane] = windows.stride().distance(lane, windows.group());
        }
        Operand[] actual = values.vectors(group.perLane());
        Operand[] astray = chunk.each(n -> {
            Operand expected = code.binary("add", code.shuffle(actual[n], firsts), I32.elements(distances));
            return chunk.masks.and(lanes[n], chunk.masks.of(code.compare("ne", actual[n], expected)));
        });
        return code.not(chunk.masks.any(astray));
    }

    LlvmType elementType() {
        return LlvmType.integer(8 * unit);
    }
}

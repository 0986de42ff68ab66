package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I32;
import static dev.lanewise.llvm.assembly.LlvmType.VOID;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.FunctionBuilder.Odds;
import dev.lanewise.llvm.assembly.FunctionBuilder.Variable;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads buffers and workgroup memory: whole windows where the lanes lie close, and else by gathering. */
final class Loads {
    private static final int SLOPE_DEPTH = 6;
    private static final int NEAREST_PREFETCH = 2 << 10;
    private static final int FARTHEST_PREFETCH = 32 << 10;

    private final Addresses addresses;
    private final Chunk chunk;
    private final FunctionBuilder code;
    private final List<Instruction> members;

    Loads(Addresses addresses) {
        this.addresses = addresses;
        this.chunk = addresses.chunk;
        this.code = chunk.code;
        this.members = addresses.group.members();
    }

    /** Returns each member's result. */
    List<Operand[]> emit() {
        if (!chunk.analysis.perLane(members.getFirst().result())) {
            return List.<Operand[]>of(new Operand[] {widened(scalar(addresses.lane(0), 0), 0)});
        }
        if (members.size() == 1 && Permutes.mayApply(addresses)) {
            Permutes permutes = new Permutes(addresses);
            return orGathered(permutes.guard(), () -> {
                Operand[] words = permutes.load();
                return List.<Operand[]>of(chunk.each(n -> widened(words[n], 0)));
            });
        }
        Windows windows = addresses.windows();
        if (windows == null) {
            return gathered();
        }
        Index[] starts = addresses.starts(windows);
        if (Addresses.isCertain(windows) && !addresses.proven && windows.count() == 1 && isMaskable(windows)) {
            return fromWindows(windows, starts, true);
        }
        return orGathered(addresses.guard(windows, starts, chunk.active), () -> fromWindows(windows, starts, false));
    }

    /** Takes the quick way where the guard holds, or there is none. */
    private List<Operand[]> orGathered(@Nullable Operand guard, Supplier<List<Operand[]>> quick) {
        if (guard == null) {
            return quick.get();
        }
        String slow = code.label();
        String end = code.label();
        code.jumpUnless(guard, slow, Odds.LIKELY);
        List<Variable[]> results = new ArrayList<>();
        for (Operand[] result : quick.get()) {
            results.add(chunk.variables(result));
        }
        code.jump(end);
        code.place(slow);
        addresses.values.scoped(() -> {
            List<Operand[]> gathered = gathered();
            for (int n = 0; n < gathered.size(); n++) {
                chunk.set(results.get(n), gathered.get(n));
            }
        });
        code.place(end);
        List<Operand[]> merged = new ArrayList<>();
        for (Variable[] result : results) {
            merged.add(chunk.get(result));
        }
        return merged;
    }

    /** A masked load needs no branch, but some CPUs do not prefetch for it; so buffers are read without. */
    private boolean isMaskable(Windows windows) {
        return windows.length() == 1
                || (addresses.memory.owned() != null
                        && windows.length() <= chunk.width
                        && chunk.unit.instructions.hasMaskedLoads(addresses.unit));
    }

    private Operand scalar(Index index, int lane) {
        Operand address = index.in(code, addresses.memory.baseOf(chunk, lane), addresses.unit);
        if (!addresses.proven) {
            address = code.select(
                    code.compare("ult", index.value(code), addresses.limit), address, Descriptor.zeros(code));
        }
        boolean isVolatile =
                ((Operation.Load) members.getFirst().operation()).coherence().isVolatile();
        LlvmType type = elementType();
        return isVolatile ? code.value(type, "load volatile " + type + ", " + address) : code.load(type, address);
    }

    private LlvmType elementType() {
        return addresses.unit == 4
                ? Arithmetic.scalarType(members.getFirst().result().type())
                : addresses.elementType();
    }

    private Operand widened(Operand loaded, int member) {
        return addresses.unit == 4
                ? code.convert(
                        "bitcast",
                        loaded,
                        Arithmetic.scalarType(members.get(member).result().type()))
                : code.resize(loaded, I32);
    }

    private List<Operand[]> fromWindows(Windows windows, Index[] starts, boolean checked) {
        LlvmType type = elementType().times(windows.length());
        long ahead = windows.count() == 1 && windows.length() == chunk.width ? prefetchDistance() : 0;
        Operand[] joined = chunk.each(vector -> {
            if (windows.length() == 1 && windows.count() == 1 && checked) {
                return code.splat(scalar(starts[vector], vector * chunk.width), 1);
            }
            Operand[] parts = new Operand[windows.count()];
            for (int n = 0; n < parts.length; n++) {
                int window = vector * parts.length + n;
                Operand address = addresses.address(windows, starts, window);
                if (checked) {
                    Operand inside = addresses.elementsInBounds(starts[window], windows.length());
                    String name = "llvm.masked.load." + type.suffix() + ".p0";
                    parts[n] = code.call(type, name, address, I32.constant(1), inside, type.constant(0));
                } else {
                    parts[n] = code.load(type, address);
                    if (ahead != 0) {
                        code.call(
                                VOID,
                                "llvm.prefetch.p0",
                                code.offset(address, ahead),
                                I32.constant(0),
                                I32.constant(3),
                                I32.constant(1));
                    }
                }
            }
            return code.concatenate(parts);
        });
        List<Operand[]> results = new ArrayList<>();
        for (int n = 0; n < members.size(); n++) {
            int member = n;
            results.add(chunk.each(vector -> widened(code.shuffle(joined[vector], windows.places()[member]), member)));
        }
        return results;
    }

    /**
     * Returns how many bytes further on the next workgroup reads, or 0 if that is not worth fetching now. A workgroup
     * that reads many rows takes a little of each in turn, which the CPU's own prefetcher cannot follow.
     */
    private long prefetchDistance() {
        Input[] ids = chunk.analysis.shape().workgroup().idInputs();
        if (!chunk.analysis.shape().workgroup().single() || addresses.memory.owned() != null) {
            return 0;
        }
        long bytes = (long) slope(addresses.group.uniform(), ids[0], SLOPE_DEPTH) * addresses.unit;
        return bytes >= NEAREST_PREFETCH && bytes <= FARTHEST_PREFETCH ? bytes : 0;
    }

    /** Returns by how much a value grows with an input, as far as sums and constant factors show. */
    private static int slope(Value value, Input input, int depth) {
        Instruction source = depth > 0 && value instanceof Temp temp ? temp.definition() : null;
        Operation operation = source == null ? null : source.operation();
        if (source == null || !(operation instanceof Op op)) {
            return input.equals(operation) ? 1 : 0;
        }
        if (op == Op.IADD) {
            return slope(source.operand(0), input, depth - 1) + slope(source.operand(1), input, depth - 1);
        }
        return (op == Op.IMUL || op == Op.ISHL) && source.operand(1) instanceof Constant factor
                ? (int) op.apply(slope(source.operand(0), input, depth - 1), factor.bits(), 0)
                : 0;
    }

    /** A narrow element is cut from its word, all of which may be read. */
    private List<Operand[]> gathered() {
        int perWord = 4 / addresses.unit;
        List<Operand[]> results = new ArrayList<>();
        for (int member = 0; member < members.size(); member++) {
            Operand[] indices = addresses.indices(member);
            LlvmType type = Arithmetic.scalarType(members.get(member).result().type());
            results.add(chunk.each(n -> {
                Operand words = perWord == 1 ? indices[n] : code.binary("lshr", indices[n], perWord / 2);
                Operand lanes = addresses.inBounds(chunk.active[n], indices[n]);
                Operand loaded = gather(chunk, type, addresses.memory.elements(chunk, n, I32, words), lanes);
                if (perWord == 1) {
                    return loaded;
                }
                Operand shift = code.binary("mul", code.binary("and", indices[n], perWord - 1), 8L * addresses.unit);
                return code.binary("and", code.binary("lshr", loaded, shift), (1 << (8 * addresses.unit)) - 1);
            }));
        }
        return results;
    }

    /** Returns the word at each address, and zero in the lanes outside the mask. */
    static Operand gather(Chunk chunk, LlvmType element, Operand addresses, Operand mask) {
        LlvmType type = element.times(chunk.width);
        String name =
                "llvm.masked.gather." + type.suffix() + "." + addresses.type().suffix();
        return chunk.code.call(type, name, addresses, I32.constant(4), chunk.masks.condition(mask), type.constant(0));
    }
}

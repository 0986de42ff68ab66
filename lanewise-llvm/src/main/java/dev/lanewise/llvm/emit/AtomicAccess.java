package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.DOUBLE;
import static dev.lanewise.llvm.assembly.LlvmType.FLOAT;
import static dev.lanewise.llvm.assembly.LlvmType.I1;
import static dev.lanewise.llvm.assembly.LlvmType.I32;
import static dev.lanewise.llvm.assembly.LlvmType.I64;

import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.FunctionBuilder.Odds;
import dev.lanewise.llvm.assembly.FunctionBuilder.Variable;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;
import java.util.function.BiConsumer;

/** An atomic. Lanes take their turns in order. Helpers, and lanes out of bounds, change nothing and get zero. */
final class AtomicAccess {
    private final Addresses addresses;
    private final Chunk chunk;
    private final FunctionBuilder code;
    private final Instruction instruction;
    private final AtomicOp op;
    private final int bytes;
    private final LlvmType type;
    private final boolean used;

    AtomicAccess(Addresses addresses, Operation.Atomic atomic) {
        this.addresses = addresses;
        this.chunk = addresses.chunk;
        this.code = chunk.code;
        this.instruction = addresses.group.first();
        this.op = atomic.op();
        this.bytes = atomic.width();
        this.type = LlvmType.integer(8 * bytes);
        this.used = chunk.analysis.summaries().isUsed(instruction.result());
    }

    Operand[] emit() {
        Operand[] indices = addresses.indices(0);
        Operand[] operands = addresses.values.vectors(instruction.operand(2));
        Operand[] writers = chunk.withoutHelpers();
        Operand room = code.intrinsic("usub.sat", addresses.memory.bytes(), I32.constant(bytes - addresses.unit));
        Operand limit = code.splat(code.binary("udiv", room, addresses.unit), chunk.width);
        Operand[] lanes = addresses.proven && bytes < 8
                ? writers
                : chunk.masks.and(writers, chunk.each(n -> chunk.masks.of(code.compare("ult", indices[n], limit))));
        if (op == AtomicOp.ADD
                && bytes == 4
                && !chunk.analysis.perLane(addresses.group.perLane())
                && addresses.memory.workgroupStride() == null) {
            return addOnce(operands, lanes);
        }
        Operand[] zeros = chunk.same(operands[0].constant(0));
        boolean uniform = !chunk.analysis.perLane(instruction.operand(2));
        Operand shared = uniform ? addresses.values.scalar(instruction.operand(2)) : null;
        Variable given = chunk.spill(operands);
        Variable expected =
                op == AtomicOp.COMPARE_EXCHANGE ? chunk.spill(addresses.values.vectors(instruction.operand(3))) : given;
        Variable results = used ? chunk.spill(zeros) : null;
        BiConsumer<Operand, Operand> turn = (lane, address) -> {
            Operand operand = code.resize(shared != null ? shared : chunk.element(given, lane), type);
            Operand comparator =
                    op == AtomicOp.COMPARE_EXCHANGE ? code.resize(chunk.element(expected, lane), type) : operand;
            Operand old = update(address, operand, comparator);
            if (results != null) {
                code.store(code.resize(old, results.type()), chunk.elementAddress(results, lane));
            }
        };
        if (addresses.memory.owned() != null) {
            chunk.forEveryAddress(lanes, addresses.of(indices), turn);
        } else {
            Variable places = chunk.spill(addresses.of(indices));
            chunk.forEachLane(chunk.masks.bits(lanes), lane -> turn.accept(lane, chunk.element(places, lane)));
        }
        return results == null ? zeros : chunk.blend(lanes, chunk.reload(results), zeros);
    }

    /** All lanes add to one counter, so one atomic does for them all. */
    private Operand[] addOnce(Operand[] operands, Operand[] lanes) {
        Operand[] zeros = chunk.same(operands[0].constant(0));
        Operand[] addends = chunk.blend(lanes, operands, zeros);
        Operand[] sums = new Folds(chunk, Op.IADD, zeros[0], chunk.lanes()).scan(addends);
        Variable old = code.variable(I32.constant(0));
        Operand address = addresses.lane(0).in(code, addresses.memory.base(), 4);
        String end = code.label();
        code.jumpUnless(chunk.masks.any(lanes), end, Odds.LIKELY);
        Operand total = code.extract(sums[chunk.vectors - 1], chunk.width - 1);
        code.set(old, update(address, total, total));
        code.place(end);
        Operand start = code.splat(code.get(old), chunk.width);
        return chunk.blend(
                lanes, chunk.each(n -> code.binary("add", start, code.binary("sub", sums[n], addends[n]))), zeros);
    }

    /** Returns the old value. One thread runs a whole workgroup, so its memory needs no atomic instruction. */
    private Operand update(Operand address, Operand operand, Operand comparator) {
        if (addresses.memory.owned() != null) {
            return plain(address, operand, comparator);
        }
        if (bytes < 8) {
            return atomic(address, operand, comparator);
        }
        // Vulkan forbids a misaligned one, and some CPUs would trap.
        Variable old = code.variable(type);
        String misaligned = code.label();
        String end = code.label();
        Operand low = code.binary("and", code.convert("ptrtoint", address, I64), 7);
        code.jumpIf(code.compare("ne", low, 0), misaligned, Odds.UNLIKELY);
        code.set(old, atomic(address, operand, comparator));
        code.jump(end);
        code.place(misaligned);
        code.set(old, plain(address, operand, comparator));
        code.place(end);
        return code.get(old);
    }

    private Operand plain(Operand address, Operand operand, Operand comparator) {
        Operand old = code.load(type, address);
        code.store(combine(old, operand, comparator), address);
        return old;
    }

    private Operand atomic(Operand address, Operand operand, Operand comparator) {
        String opcode = switch (op) {
            case STORE, EXCHANGE -> "xchg";
            case ADD -> "add";
            case AND -> "and";
            case OR -> "or";
            case XOR -> "xor";
            default -> null;
        };
        if (opcode != null) {
            return code.value(type, "atomicrmw " + opcode + " " + address + ", " + operand + " seq_cst");
        }
        Variable seen =
                code.variable(code.value(type, "load atomic " + type + ", " + address + " seq_cst, align " + bytes));
        String retry = code.label();
        String end = code.label();
        code.place(retry);
        Operand old = code.get(seen);
        Operand changed = combine(old, operand, comparator);
        code.jumpIf(code.compare("eq", changed, old), end, Odds.EVEN);
        String pair = "{" + type + ", i1} "
                + code.value(type, "cmpxchg " + address + ", " + old + ", " + changed + " seq_cst seq_cst")
                        .name();
        code.set(seen, code.value(type, "extractvalue " + pair + ", 0"));
        code.branch(code.value(I1, "extractvalue " + pair + ", 1"), end, retry, Odds.LIKELY);
        code.place(end);
        return old;
    }

    private Operand combine(Operand old, Operand operand, Operand comparator) {
        Arithmetic arithmetic = chunk.arithmetic;
        return switch (op) {
            case LOAD -> old;
            case STORE, EXCHANGE -> operand;
            case COMPARE_EXCHANGE -> code.select(code.compare("eq", old, comparator), operand, old);
            case ADD -> arithmetic.apply(Op.IADD, old, operand);
            case SMIN -> arithmetic.apply(Op.IMIN_S, old, operand);
            case UMIN -> arithmetic.apply(Op.IMIN_U, old, operand);
            case SMAX -> arithmetic.apply(Op.IMAX_S, old, operand);
            case UMAX -> arithmetic.apply(Op.IMAX_U, old, operand);
            case AND -> arithmetic.apply(Op.IAND, old, operand);
            case OR -> arithmetic.apply(Op.IOR, old, operand);
            case XOR -> arithmetic.apply(Op.IXOR, old, operand);
            case FADD -> floating(Op.FADD, old, operand);
            case FMIN -> floating(Op.FMIN, old, operand);
            case FMAX -> floating(Op.FMAX, old, operand);
            default -> throw new UnsupportedOperation(op);
        };
    }

    private Operand floating(Op float32, Operand a, Operand b) {
        Operand result = chunk.arithmetic.apply(float32, asFloat(a), asFloat(b));
        return bytes == 2
                ? code.resize(chunk.arithmetic.apply(Op.F_TO_HALF, result, result), type)
                : code.bitcast(result, type);
    }

    private Operand asFloat(Operand bits) {
        return bytes == 2
                ? chunk.arithmetic.apply(Op.HALF_TO_F, bits, bits)
                : code.bitcast(bits, bytes == 4 ? FLOAT : DOUBLE);
    }
}

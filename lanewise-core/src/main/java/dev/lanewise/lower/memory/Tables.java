package dev.lanewise.lower.memory;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.TypeLayout;
import dev.lanewise.lower.glsl.Glsl;
import dev.lanewise.memory.Storage;
import dev.lanewise.spirv.SpirvFunction;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.spirv.SpirvType.ArrayType;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Finds the variables that only ever hold one constant array. SPIR-V cannot index a constant, so compilers copy it to a
 * variable first, glslang before every single look-up. Here all invocations read one {@link Memory.Table} instead.
 */
public final class Tables {
    /** What is known of a variable while the functions are scanned. */
    private static final class Candidate {
        final SpirvInstruction variable;
        int constant;

        /** The block to which reads are confined, because the constant is stored there; 0 for none. */
        int confined;

        boolean rejected;

        Candidate(SpirvInstruction variable) {
            this.variable = variable;
            this.constant = variable.operand(1, 0);
        }
    }

    private final Context context;

    /** By the ids of the variables, and of the access chains into them. */
    private final Map<Integer, Candidate> candidates = new HashMap<>();

    private final Map<Integer, Integer> memories = new HashMap<>();

    public Tables(Context context) {
        this.context = context;
    }

    /** Scans the entry point, once the module's constants are defined. */
    public void find() {
        SpirvModule module = context.module();
        boolean any = false;
        for (SpirvInstruction global : module.globals()) {
            any |= isArrayConstant(global);
            consider(global);
        }
        if (!any) {
            candidates.clear();
            return;
        }
        for (SpirvFunction function : module.callTree(context.entryPoint())) {
            for (SpirvFunction.Block block : function.blocks()) {
                boolean first = block.id() == function.blocks().getFirst().id();
                boolean beforeAll =
                        first && function.id() == context.entryPoint().functionId();
                for (SpirvInstruction in : block.body()) {
                    beforeAll &= in.opcode() != SpvOpFunctionCall;
                    scan(in, block.id(), first, beforeAll);
                }
                scan(block.terminator(), block.id(), first, false);
            }
        }
    }

    /** Returns whether an id is a variable that is a table, so that the store to it is not needed. */
    boolean isTable(int id) {
        Candidate candidate = candidates.isEmpty() ? null : candidates.get(id);
        if (candidate == null || candidate.variable.resultId() != id || candidate.rejected || candidate.constant == 0) {
            return false;
        }
        return memories.containsKey(candidate.constant) || isKnown(candidate.constant);
    }

    /** Returns the memory of a variable that {@link #isTable}. */
    public int memory(int id, String name, TypeLayout layout) {
        int constant = Objects.requireNonNull(candidates.get(id)).constant;
        Value[] values = context.values(constant);
        if (!layout.holds(values)) {
            throw context.invalid("is given a value of the wrong type");
        }
        context.spend(values.length / 16);
        Integer memory = memories.get(constant);
        if (memory == null) {
            Storage contents = new Storage((int) layout.size());
            for (int n = 0; n < values.length; n++) {
                TypeLayout.Cell cell = layout.cells().get(n);
                contents.set((int) cell.offset(), cell.width(), ((Constant) values[n]).bits());
            }
            memory = context.memories().add(new Memory.Table(contents), name, layout.shape(), layout.size());
            memories.put(constant, memory);
        }
        return memory;
    }

    /** A constant may have undefined parts, which the checks must see being copied. */
    private boolean isKnown(int constant) {
        if (!isArrayConstant(context.module().definition(constant))) {
            return false;
        }
        for (Value value : context.values(constant)) {
            if (!(value instanceof Constant)) {
                return false;
            }
        }
        return true;
    }

    private boolean isArrayConstant(SpirvInstruction in) {
        return (in.opcode() == SpvOpConstantComposite || in.opcode() == SpvOpSpecConstantComposite)
                && context.resultType(in) instanceof ArrayType;
    }

    private void consider(SpirvInstruction in) {
        if (in.opcode() == SpvOpVariable
                && (in.operand(0) == SpvStorageClassFunction || in.operand(0) == SpvStorageClassPrivate)) {
            reject(in.operand(1, 0));
            candidates.put(in.resultId(), new Candidate(in));
        }
    }

    /** {@code first} is whether the block is its function's first, {@code beforeAll} whether nothing else has run yet. */
    private void scan(SpirvInstruction in, int block, boolean first, boolean beforeAll) {
        Candidate target = candidates.get(in.operand(0, 0));
        switch (in.opcode()) {
            case SpvOpVariable -> consider(in);
            case SpvOpAccessChain, SpvOpInBoundsAccessChain, SpvOpLoad -> {
                if (target != null) {
                    target.rejected |= target.constant == 0 || (target.confined != 0 && target.confined != block);
                    if (in.opcode() != SpvOpLoad) {
                        candidates.put(in.resultId(), target);
                    }
                }
            }
            case SpvOpStore -> {
                reject(in.operand(1));
                if (target != null) {
                    target.rejected |= target.constant != 0 || in.operand(0) != target.variable.resultId();
                    target.constant = in.operand(1);
                    boolean dominates = target.variable.operand(0) == SpvStorageClassFunction ? first : beforeAll;
                    target.confined = dominates ? 0 : block;
                }
            }
            // These take no pointers, and their literals could be mistaken for ids.
            case SpvOpCompositeExtract, SpvOpVectorShuffle, SpvOpSwitch -> {}
            default -> {
                boolean extended = in.opcode() == SpvOpExtInst;
                if (!extended || Glsl.of(context, in) != null) {
                    int end = in.opcode() == SpvOpCompositeInsert ? 1 : in.count();
                    for (int n = extended ? Glsl.FIRST : 0; n < end; n++) {
                        reject(in.operand(n));
                    }
                }
            }
        }
    }

    private void reject(int id) {
        Candidate candidate = candidates.get(id);
        if (candidate != null) {
            candidate.rejected = true;
        }
    }
}

package dev.lanewise.rules;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.spirv.EntryPoint;
import dev.lanewise.spirv.SpirvFunction;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the instructions that use built-in variables and constants, directly or through pointers into them. */
final class BuiltInAccesses {
    /** No rule looks deeper than an array of blocks whose member is an array. */
    private static final int MAX_INDICES = 4;

    /**
     * A use of an object.
     *
     * @param object the id of the variable or constant
     * @param indices the ids of the first indices that lead into it
     * @param writes whether it stores there, or hands the pointer to a function that may
     */
    record Access(SpirvInstruction instruction, int object, int[] indices, boolean writes) {}

    private final SpirvModule module;

    /** By id: the built-in objects, and what is derived from them. */
    private final Map<Integer, Access> derived = new HashMap<>();

    private final Map<Integer, List<Access>> byFunction = new HashMap<>();

    BuiltInAccesses(SpirvModule module, List<Declaration> declarations) {
        this.module = module;
        for (Declaration declaration : declarations) {
            SpirvInstruction object = declaration.object();
            derived.put(object.resultId(), new Access(object, object.resultId(), new int[0], false));
        }
        for (SpirvInstruction in : module.globals()) {
            Access source = in.opcode() == SpvOpSpecConstantOp ? derived.get(in.operand(1, 0)) : null;
            if (source != null) {
                derived.putIfAbsent(in.resultId(), source);
            }
        }
    }

    /** Returns the accesses in an entry point's function and in all that it calls, by object. */
    Map<Integer, List<Access>> of(EntryPoint entryPoint) {
        Map<Integer, List<Access>> found = new HashMap<>();
        for (SpirvFunction function : module.callTree(entryPoint)) {
            for (Access access : of(function)) {
                List<Access> list = found.get(access.object);
                if (list == null) {
                    list = new ArrayList<>();
                    found.put(access.object, list);
                }
                list.add(access);
            }
        }
        return found;
    }

    private List<Access> of(SpirvFunction function) {
        List<Access> found = byFunction.get(function.id());
        if (found == null) {
            found = new ArrayList<>();
            for (SpirvFunction.Block block : function.blocks()) {
                for (SpirvInstruction in : block.body()) {
                    scan(in, found);
                }
                scan(block.terminator(), found);
            }
            byFunction.put(function.id(), found);
        }
        return found;
    }

    private void scan(SpirvInstruction in, List<Access> found) {
        int opcode = in.opcode();
        int end = Math.min(in.count(), endOfIds(in));
        for (int n = opcode == SpvOpExtInst ? 2 : 0; n < end; n++) {
            Access source = derived.get(in.operand(n));
            if (source != null) {
                boolean writes = (opcode == SpvOpStore || opcode == SpvOpCopyMemory)
                        ? n == 0
                        : opcode == SpvOpFunctionCall || opcode == SpvOpExtInst;
                int[] indices = indicesAfter(in, n, source.indices);
                Access access = new Access(in, source.object, indices == null ? source.indices : indices, writes);
                found.add(access);
                if (indices != null) {
                    derived.put(in.resultId(), access);
                }
            }
        }
    }

    /** Returns the indices of the instruction's result, or null if that does not point into its operand. */
    private static int @Nullable [] indicesAfter(SpirvInstruction in, int operand, int[] before) {
        boolean derives = switch (in.opcode()) {
            case SpvOpAccessChain, SpvOpInBoundsAccessChain, SpvOpCopyObject -> operand == 0;
            case SpvOpUntypedAccessChainKHR, SpvOpUntypedInBoundsAccessChainKHR -> operand == 1;
            default -> false;
        };
        if (!derives) {
            return null;
        }
        int[] indices = Arrays.copyOf(before, Math.min(MAX_INDICES, before.length + in.count() - operand - 1));
        for (int n = before.length; n < indices.length; n++) {
            indices[n] = in.operand(operand + 1 + n - before.length);
        }
        return indices;
    }

    /** Returns how many leading operands are ids, for the instructions that can take a pointer or a workgroup size. */
    private int endOfIds(SpirvInstruction in) {
        int opcode = in.opcode();
        return switch (opcode) {
            case SpvOpLoad, SpvOpCompositeExtract, SpvOpArrayLength -> 1;
            case SpvOpStore, SpvOpCopyMemory, SpvOpVectorShuffle, SpvOpCompositeInsert -> 2;
            case SpvOpAccessChain,
                    SpvOpInBoundsAccessChain,
                    SpvOpPtrAccessChain,
                    SpvOpUntypedAccessChainKHR,
                    SpvOpUntypedInBoundsAccessChainKHR,
                    SpvOpCopyObject,
                    SpvOpVectorExtractDynamic,
                    SpvOpVectorInsertDynamic,
                    SpvOpCompositeConstruct,
                    SpvOpFunctionCall,
                    SpvOpPhi,
                    SpvOpReturnValue,
                    SpvOpEmitMeshTasksEXT -> in.count();
            case SpvOpExtInst -> module.instructionSet(in.operand(0)).startsWith("NonSemantic.") ? 0 : in.count();
            default ->
                (opcode >= SpvOpConvertFToU && opcode <= SpvOpBitCount)
                                || (opcode >= SpvOpAtomicLoad && opcode <= SpvOpAtomicXor)
                        ? in.count()
                        : 0;
        };
    }
}

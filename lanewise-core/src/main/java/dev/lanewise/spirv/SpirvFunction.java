package dev.lanewise.spirv;

import static org.lwjgl.util.spvc.Spv.*;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An {@code OpFunction} with its parameters and blocks. An imported function has no blocks. */
public record SpirvFunction(SpirvInstruction source, List<SpirvInstruction> parameters, List<Block> blocks) {
    /**
     * A basic block.
     *
     * @param body what lies between the label and the merge instruction or terminator, without {@code OpLine}s
     * @param merge the {@code OpSelectionMerge} or {@code OpLoopMerge}, if the block is a header
     */
    public record Block(
            int id, List<SpirvInstruction> body, @Nullable SpirvInstruction merge, SpirvInstruction terminator) {}

    public int id() {
        return source.resultId();
    }

    /** Parses the instructions from an {@code OpFunction} up to but without its {@code OpFunctionEnd}. */
    static SpirvFunction parse(List<SpirvInstruction> instructions) {
        List<SpirvInstruction> parameters = new ArrayList<>();
        List<Block> blocks = new ArrayList<>();
        List<SpirvInstruction> body = new ArrayList<>();
        SpirvInstruction label = null;
        SpirvInstruction merge = null;
        for (SpirvInstruction in : instructions.subList(1, instructions.size())) {
            int opcode = in.opcode();
            if (opcode == SpvOpLine || opcode == SpvOpNoLine || opcode == SpvOpNop) {
                continue;
            }
            if (label == null) {
                if (opcode == SpvOpLabel) {
                    label = in;
                } else if (opcode == SpvOpFunctionParameter && blocks.isEmpty()) {
                    parameters.add(in);
                } else if (opcode != SpvOpExtInst && opcode != SpvOpExtInstWithForwardRefsKHR) {
                    throw in.invalid("lies in a function but outside its blocks");
                }
            } else if (opcode == SpvOpLabel || opcode == SpvOpFunction) {
                break;
            } else if (opcode == SpvOpSelectionMerge || opcode == SpvOpLoopMerge) {
                merge = in;
            } else if (Opcodes.endsBlock(opcode)) {
                blocks.add(new Block(label.resultId(), List.copyOf(body), merge, in));
                body.clear();
                label = null;
                merge = null;
            } else {
                body.add(in);
            }
        }
        if (label != null) {
            throw label.invalid("starts a block that does not end in a branch or a return");
        }
        return new SpirvFunction(instructions.getFirst(), List.copyOf(parameters), List.copyOf(blocks));
    }
}

package dev.lanewise.compiler;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInBaryCoordNoPerspAMD;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInBaryCoordPullModelAMD;
import static org.lwjgl.util.spvc.Spv.SpvDecorationBuiltIn;
import static org.lwjgl.util.spvc.Spv.SpvOpCapability;
import static org.lwjgl.util.spvc.Spv.SpvOpDecorate;
import static org.lwjgl.util.spvc.Spv.SpvOpDecorationGroup;
import static org.lwjgl.util.spvc.Spv.SpvOpExtension;
import static org.lwjgl.util.spvc.Spv.SpvOpGroupDecorate;
import static org.lwjgl.util.spvc.Spv.SpvOpGroupMemberDecorate;
import static org.lwjgl.util.spvc.Spv.SpvOpMemberDecorate;

import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A module rewritten so that SPIRV-Tools gets past some built-ins: they become ones that it has no rules for. Built-ins
 * that come through a decoration group, which it wrongly rejects, are applied directly.
 *
 * @param origins for each instruction, the one of the original module that it stems from
 */
record MaskedBuiltIns(int[] words, List<SpirvInstruction> origins) {
    /** The built-ins of this extension need no capability and are not checked. An entry point may have each once. */
    private static final String EXTENSION = "SPV_AMD_shader_explicit_vertex_parameter";

    static final int MAX_BUILT_INS = SpvBuiltInBaryCoordPullModelAMD - SpvBuiltInBaryCoordNoPerspAMD + 1;

    /** Rewrites a module that SPIRV-Tools could parse. */
    static MaskedBuiltIns of(SpirvModule module, List<Integer> builtIns) {
        int[] words = module.words();
        Words out = new Words(words);
        List<SpirvInstruction> origins = new ArrayList<>();
        Map<Integer, Integer> groups = new HashMap<>();
        boolean extended = false;
        int at = Words.HEADER;
        for (SpirvInstruction in : module.instructions()) {
            int opcode = in.opcode();
            if (!extended && opcode != SpvOpCapability) {
                out.add(SpvOpExtension, EXTENSION);
                extended = true;
            }
            int kind = opcode == SpvOpMemberDecorate ? 2 : 1;
            if ((opcode == SpvOpDecorate || opcode == SpvOpMemberDecorate)
                    && in.operand(kind) == SpvDecorationBuiltIn) {
                int[] operands = in.operands(0);
                int mask = builtIns.indexOf(operands[kind + 1]);
                operands[kind + 1] = mask < 0 ? operands[kind + 1] : SpvBuiltInBaryCoordNoPerspAMD + mask;
                SpirvInstruction target = module.find(operands[0]);
                if (target != null && target.opcode() == SpvOpDecorationGroup) {
                    groups.put(operands[0], operands[kind + 1]);
                } else {
                    out.add(opcode, operands);
                }
            } else {
                out.copy(words, at);
                applyGroup(in, groups, out);
            }
            while (origins.size() < out.instructions()) {
                origins.add(in);
            }
            at = Words.next(words, at);
        }
        return new MaskedBuiltIns(out.toArray(), origins);
    }

    private static void applyGroup(SpirvInstruction in, Map<Integer, Integer> groups, Words out) {
        boolean members = in.opcode() == SpvOpGroupMemberDecorate;
        Integer builtIn = members || in.opcode() == SpvOpGroupDecorate ? groups.get(in.operand(0)) : null;
        for (int n = 1; builtIn != null && n < in.count(); n += members ? 2 : 1) {
            if (members) {
                out.add(SpvOpMemberDecorate, in.operand(n), in.operand(n + 1), SpvDecorationBuiltIn, builtIn);
            } else {
                out.add(SpvOpDecorate, in.operand(n), SpvDecorationBuiltIn, builtIn);
            }
        }
    }
}

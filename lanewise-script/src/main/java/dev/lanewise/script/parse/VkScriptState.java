package dev.lanewise.script.parse;

import dev.lanewise.image.CompareOp;
import dev.lanewise.raster.BlendFactor;
import dev.lanewise.raster.BlendOp;
import dev.lanewise.raster.CullMode;
import dev.lanewise.raster.FrontFace;
import dev.lanewise.raster.LogicOp;
import dev.lanewise.raster.PolygonMode;
import dev.lanewise.raster.StencilOp;
import dev.lanewise.raster.Topology;
import java.util.List;

/** VkScript's commands that set fixed-function state. They have the names of Vulkan's fields and enumerants. */
final class VkScriptState {
    private final Words words;
    private final StateDraft state;

    VkScriptState(Words words, StateDraft state) {
        this.words = words;
        this.state = state;
    }

    /** Takes the rest of a command; returns false if it is none of these. */
    boolean parse(String command) {
        switch (command) {
            case "primitiveRestartEnable" -> state.primitiveRestart = bool();
            case "depthClampEnable" -> state.depthClamp = bool();
            case "rasterizerDiscardEnable" -> state.rasterizerDiscard = bool();
            case "depthBiasEnable" -> state.depthBias = bool();
            case "logicOpEnable" -> state.logicOpEnable = bool();
            case "blendEnable" -> state.blend.enable = bool();
            case "depthTestEnable" -> state.depthTest = bool();
            case "depthWriteEnable" -> state.depthWrite = bool();
            case "depthBoundsTestEnable" -> state.depthBoundsTest = bool();
            case "stencilTestEnable" -> state.stencilTest = bool();
            // Every draw has a topology of its own, which wins.
            case "topology" -> words.prefixed("VK_PRIMITIVE_TOPOLOGY_", Topology.values());
            case "polygonMode" -> state.polygonMode = words.prefixed("VK_POLYGON_MODE_", PolygonMode.values());
            case "logicOp" -> state.logicOp = words.prefixed("VK_LOGIC_OP_", LogicOp.values());
            case "frontFace" -> state.frontFace = words.prefixed("VK_FRONT_FACE_", FrontFace.values());
            case "cullMode" ->
                state.cullMode =
                        CullMode.values()[mask("VK_CULL_MODE_", "NONE", "FRONT_BIT", "BACK_BIT", "FRONT_AND_BACK")];
            case "depthBiasConstantFactor" -> state.biasConstant = number();
            case "depthBiasClamp" -> state.biasClamp = number();
            case "depthBiasSlopeFactor" -> state.biasSlope = number();
            case "lineWidth" -> state.lineWidth = number();
            case "minDepthBounds" -> state.minDepthBounds = number();
            case "maxDepthBounds" -> state.maxDepthBounds = number();
            case "srcColorBlendFactor" -> state.blend.color.source = factor();
            case "dstColorBlendFactor" -> state.blend.color.destination = factor();
            case "srcAlphaBlendFactor" -> state.blend.alpha.source = factor();
            case "dstAlphaBlendFactor" -> state.blend.alpha.destination = factor();
            case "colorBlendOp" -> state.blend.color.op = blendOp();
            case "alphaBlendOp" -> state.blend.alpha.op = blendOp();
            case "depthCompareOp" -> state.depthCompare = compareOp();
            case "colorWriteMask" ->
                state.blend.writeMask =
                        mask("VK_COLOR_COMPONENT_", "", "R_BIT", "G_BIT", "", "B_BIT", "", "", "", "A_BIT");
            default -> {
                String field = command.substring(command.indexOf('.') + 1);
                return (command.startsWith("front.") && stencil(state.front, field))
                        || (command.startsWith("back.") && stencil(state.back, field));
            }
        }
        return true;
    }

    private boolean stencil(StateDraft.Face face, String field) {
        switch (field) {
            case "failOp" -> face.fail = stencilOp();
            case "passOp" -> face.pass = stencilOp();
            case "depthFailOp" -> face.depthFail = stencilOp();
            case "compareOp" -> face.compare = compareOp();
            case "compareMask" -> face.compareMask = words.bits("a mask");
            case "writeMask" -> face.writeMask = words.bits("a mask");
            case "reference" -> face.reference = words.bits("a stencil value");
            default -> {
                return false;
            }
        }
        return true;
    }

    private boolean bool() {
        String word = words.next("true or false");
        if (!word.equalsIgnoreCase("true") && !word.equalsIgnoreCase("false")) {
            throw words.unexpected("true or false", word);
        }
        return word.equalsIgnoreCase("true");
    }

    private float number() {
        return words.single("a number");
    }

    private BlendFactor factor() {
        return words.prefixed("VK_BLEND_FACTOR_", BlendFactor.values());
    }

    private BlendOp blendOp() {
        if (words.peek().startsWith("VK_BLEND_OP_") && words.peek().endsWith("_EXT")) {
            throw words.unsupported("the advanced blend operation " + words.next("a blend operation"));
        }
        return words.prefixed("VK_BLEND_OP_", BlendOp.values());
    }

    private CompareOp compareOp() {
        return words.prefixed("VK_COMPARE_OP_", CompareOp.values());
    }

    private StencilOp stencilOp() {
        return words.prefixed("VK_STENCIL_OP_", StencilOp.values());
    }

    /** Takes flags joined by bars. The place of a name among {@code byValue} is its value. */
    private int mask(String prefix, String... byValue) {
        String what = prefix + " flags";
        StringBuilder joined = new StringBuilder(words.next(what));
        while (words.moreOnLine()) {
            joined.append('|').append(words.next(what));
        }
        int mask = 0;
        for (String flag : joined.toString().split("\\|", -1)) {
            int value = flag.startsWith(prefix) && flag.length() > prefix.length()
                    ? List.of(byValue).indexOf(flag.substring(prefix.length()))
                    : -1;
            if (value < 0 && !flag.isEmpty()) {
                throw words.unexpected(what, flag);
            }
            mask |= Math.max(value, 0);
        }
        return mask;
    }
}

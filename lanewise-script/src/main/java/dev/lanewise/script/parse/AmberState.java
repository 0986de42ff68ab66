package dev.lanewise.script.parse;

import dev.lanewise.image.CompareOp;
import dev.lanewise.raster.BlendFactor;
import dev.lanewise.raster.BlendOp;
import dev.lanewise.raster.PolygonMode;
import dev.lanewise.raster.StencilOp;
import dev.lanewise.raster.Viewport;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** The commands inside an AmberScript pipeline that set fixed-function state. */
final class AmberState {
    private static final Set<String> ADVANCED_BLEND_OPS = Set.of(("zero src dst src_over dst_over src_in dst_in src_out"
                    + " dst_out src_atop dst_atop xor multiply screen overlay darken lighten color_dodge color_burn"
                    + " hard_light soft_light difference exclusion invert invert_rgb linear_dodge linear_burn"
                    + " vivid_light linear_light pin_light hard_mix hsl_hue hsl_saturation hsl_color hsl_luminosity"
                    + " plus plus_clamped plus_clamped_alpha plus_darker minus minus_clamped contrast invert_org red"
                    + " green blue")
            .split(" ", -1));

    private final Words words;
    private final StateDraft state;

    AmberState(Words words, StateDraft state) {
        this.words = words;
        this.state = state;
    }

    /** Takes the rest of a command; returns false if it is none of these. */
    boolean parse(String command) {
        switch (command) {
            case "POLYGON_MODE" -> state.polygonMode = words.lowerCase(PolygonMode.values());
            case "PATCH_CONTROL_POINTS" -> words.positive("a number of control points");
            case "VIEWPORT" -> viewport();
            case "DEPTH" -> depth();
            case "STENCIL" -> stencil();
            case "BLEND" -> blend();
            default -> {
                return false;
            }
        }
        return true;
    }

    private void viewport() {
        float x = words.single("a column");
        float y = words.single("a row");
        words.expect("SIZE");
        float width = words.single("a width");
        float height = words.single("a height");
        float near = 0;
        float far = 1;
        while (words.moreOnLine()) {
            if (words.oneOf("MIN_DEPTH", "MAX_DEPTH").equals("MIN_DEPTH")) {
                near = words.single("a depth");
            } else {
                far = words.single("a depth");
            }
        }
        state.viewport = new Viewport(x, y, width, height, near, far);
    }

    private void depth() {
        int line = words.line();
        while (words.moreInBlock("DEPTH", line)) {
            switch (words.oneOf("TEST", "WRITE", "COMPARE_OP", "CLAMP", "BOUNDS", "BIAS")) {
                case "TEST" -> state.depthTest = words.onOff();
                case "WRITE" -> state.depthWrite = words.onOff();
                case "COMPARE_OP" -> state.depthCompare = words.lowerCase(CompareOp.values());
                case "CLAMP" -> state.depthClamp = words.onOff();
                case "BOUNDS" -> {
                    // AmberScript has no switch for the test itself, which stays off.
                    state.minDepthBounds = labelled("min");
                    state.maxDepthBounds = labelled("max");
                }
                default -> {
                    state.depthBias = true;
                    state.biasConstant = labelled("constant");
                    state.biasClamp = labelled("clamp");
                    state.biasSlope = labelled("slope");
                }
            }
        }
    }

    private float labelled(String label) {
        words.expect(label);
        return words.single("a number");
    }

    private void stencil() {
        int line = words.line();
        List<StateDraft.Face> faces = switch (words.oneOf("front", "back", "front_and_back")) {
            case "front" -> List.of(state.front);
            case "back" -> List.of(state.back);
            default -> List.of(state.front, state.back);
        };
        while (words.moreInBlock("STENCIL", line)) {
            String field = words.oneOf(
                    "TEST",
                    "FAIL_OP",
                    "PASS_OP",
                    "DEPTH_FAIL_OP",
                    "COMPARE_OP",
                    "COMPARE_MASK",
                    "WRITE_MASK",
                    "REFERENCE");
            if (field.equals("TEST")) {
                state.stencilTest = words.onOff();
            } else {
                faces.forEach(stencilField(field));
            }
        }
    }

    private Consumer<StateDraft.Face> stencilField(String field) {
        if (field.equals("COMPARE_OP")) {
            CompareOp op = words.lowerCase(CompareOp.values());
            return face -> face.compare = op;
        }
        if (field.endsWith("_OP")) {
            StencilOp op = words.lowerCase(StencilOp.values());
            return switch (field) {
                case "FAIL_OP" -> face -> face.fail = op;
                case "PASS_OP" -> face -> face.pass = op;
                default -> face -> face.depthFail = op;
            };
        }
        int bits = words.bits("a stencil value");
        return switch (field) {
            case "COMPARE_MASK" -> face -> face.compareMask = bits;
            case "WRITE_MASK" -> face -> face.writeMask = bits;
            default -> face -> face.reference = bits;
        };
    }

    private void blend() {
        int line = words.line();
        state.blend = true;
        while (words.moreInBlock("BLEND", line)) {
            String field = words.oneOf(
                    "SRC_COLOR_FACTOR",
                    "DST_COLOR_FACTOR",
                    "COLOR_OP",
                    "SRC_ALPHA_FACTOR",
                    "DST_ALPHA_FACTOR",
                    "ALPHA_OP");
            StateDraft.Equation equation = field.contains("COLOR") ? state.color : state.alpha;
            if (field.startsWith("SRC")) {
                equation.source = words.lowerCase(BlendFactor.values());
            } else if (field.startsWith("DST")) {
                equation.destination = words.lowerCase(BlendFactor.values());
            } else {
                equation.op = blendOp();
            }
        }
    }

    /** Amber's manual spells the subtractions with one more s. */
    private BlendOp blendOp() {
        if (ADVANCED_BLEND_OPS.contains(words.peek())) {
            throw words.unsupported("the advanced blend operation " + words.next("a blend operation"));
        }
        if (words.accept("substract")) {
            return BlendOp.SUBTRACT;
        }
        return words.accept("reverse_substract") ? BlendOp.REVERSE_SUBTRACT : words.lowerCase(BlendOp.values());
    }
}

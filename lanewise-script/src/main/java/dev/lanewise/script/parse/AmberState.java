package dev.lanewise.script.parse;

import dev.lanewise.image.CompareOp;
import dev.lanewise.raster.BlendFactor;
import dev.lanewise.raster.BlendOp;
import dev.lanewise.raster.ColorBlendState;
import dev.lanewise.raster.CullMode;
import dev.lanewise.raster.FrontFace;
import dev.lanewise.raster.GraphicsState;
import dev.lanewise.raster.LogicOp;
import dev.lanewise.raster.PolygonMode;
import dev.lanewise.raster.Rectangle;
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
            case "SCISSOR" -> set(state.scissors, rectangle(words));
            case "RASTERIZATION" -> rasterization();
            case "MULTISAMPLE" -> multisample();
            case "BLEND_CONSTANTS" ->
                state.constants = new ColorBlendState.Constants(
                        words.single("red"), words.single("green"), words.single("blue"), words.single("alpha"));
            case "LOGIC_OP" -> {
                state.logicOp = words.lowerCase(LogicOp.values());
                state.logicOpEnable = true;
            }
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
        while (words.moreOnLine() && !words.peek().equals("INDEX")) {
            if (words.oneOf("MIN_DEPTH", "MAX_DEPTH").equals("MIN_DEPTH")) {
                near = words.single("a depth");
            } else {
                far = words.single("a depth");
            }
        }
        set(state.viewports, new Viewport(x, y, width, height, near, far));
    }

    /** Takes the {@code INDEX} that may follow, which replaces an element or adds the next. */
    private <T> void set(List<T> elements, T value) {
        int most = Math.min(elements.size(), GraphicsState.MAX_VIEWPORTS - 1);
        int index = words.accept("INDEX") ? (int) words.integer("the index of a viewport", 0, most) : 0;
        if (index == elements.size()) {
            elements.add(value);
        } else {
            elements.set(index, value);
        }
    }

    /** Takes {@code x y SIZE width height}. */
    static Rectangle rectangle(Words words) {
        int x = words.bits("a column");
        int y = words.bits("a row");
        words.expect("SIZE");
        return Rectangle.of(x, y, words.natural("a width"), words.natural("a height"));
    }

    private void rasterization() {
        int line = words.line();
        while (words.moreInBlock("RASTERIZATION", line)) {
            switch (words.oneOf(
                    "DISCARD",
                    "CULL_MODE",
                    "FRONT_FACE",
                    "LINE_WIDTH",
                    "BRESENHAM_LINES",
                    "PROVOKING_VERTEX",
                    "PRIMITIVE_RESTART")) {
                case "DISCARD" -> state.rasterizerDiscard = words.onOff();
                case "CULL_MODE" -> state.cullMode = words.lowerCase(CullMode.values());
                case "FRONT_FACE" -> state.frontFace = words.lowerCase(FrontFace.values());
                case "LINE_WIDTH" -> state.lineWidth = words.single("a width");
                case "BRESENHAM_LINES" -> state.bresenhamLines = words.onOff();
                case "PROVOKING_VERTEX" ->
                    state.lastVertexProvokes = words.oneOf("first", "last").equals("last");
                default -> state.primitiveRestart = words.onOff();
            }
        }
    }

    private void multisample() {
        int line = words.line();
        while (words.moreInBlock("MULTISAMPLE", line)) {
            switch (words.oneOf("SAMPLE_SHADING", "SAMPLE_MASK", "ALPHA_TO_COVERAGE", "ALPHA_TO_ONE")) {
                case "SAMPLE_SHADING" -> state.sampleShading = words.onOff();
                case "SAMPLE_MASK" -> state.sampleMask = words.bits("a mask");
                case "ALPHA_TO_COVERAGE" -> state.alphaToCoverage = words.onOff();
                default -> state.alphaToOne = words.onOff();
            }
        }
    }

    private void depth() {
        int line = words.line();
        while (words.moreInBlock("DEPTH", line)) {
            switch (words.oneOf(
                    "TEST",
                    "WRITE",
                    "COMPARE_OP",
                    "CLAMP",
                    "BOUNDS",
                    "BIAS",
                    "CLIP",
                    "NEGATIVE_ONE_TO_ONE",
                    "BOUNDS_TEST")) {
                case "CLIP" -> state.depthClip = words.onOff();
                case "NEGATIVE_ONE_TO_ONE" -> state.negativeOneToOne = words.onOff();
                case "BOUNDS_TEST" -> state.depthBoundsTest = words.onOff();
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
        StateDraft.Blend blend = words.accept("LOCATION")
                ? state.blendAt((int) words.integer("a location", 0, GraphicsDraft.MAX_LOCATION))
                : state.blend;
        blend.enable = true;
        while (words.moreInBlock("BLEND", line)) {
            String field = words.oneOf(
                    "SRC_COLOR_FACTOR",
                    "DST_COLOR_FACTOR",
                    "COLOR_OP",
                    "SRC_ALPHA_FACTOR",
                    "DST_ALPHA_FACTOR",
                    "ALPHA_OP",
                    "ENABLE",
                    "WRITE_MASK");
            StateDraft.Equation equation = field.contains("COLOR") ? blend.color : blend.alpha;
            if (field.equals("ENABLE")) {
                blend.enable = words.onOff();
            } else if (field.equals("WRITE_MASK")) {
                blend.writeMask = (int) words.integer("a mask", 0, 0xF);
            } else if (field.startsWith("SRC")) {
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

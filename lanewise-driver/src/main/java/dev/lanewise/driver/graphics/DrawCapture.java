package dev.lanewise.driver.graphics;

import dev.lanewise.driver.capture.CaptureScript;
import dev.lanewise.driver.capture.MemorySnapshot;
import dev.lanewise.image.ImageView;
import dev.lanewise.ir.Dim3;
import dev.lanewise.raster.ColorBlendState;
import dev.lanewise.raster.DepthStencilState;
import dev.lanewise.raster.Draw;
import dev.lanewise.raster.Framebuffer;
import dev.lanewise.raster.GraphicsState;
import dev.lanewise.raster.LogicOp;
import dev.lanewise.raster.MultisampleState;
import dev.lanewise.raster.RasterizationState;
import dev.lanewise.raster.Rectangle;
import dev.lanewise.raster.StencilOpState;
import dev.lanewise.raster.Viewport;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Words a draw's attachments, vertices and state as the lines of a captured script. */
final class DrawCapture {
    private final CaptureScript script;

    private DrawCapture(CaptureScript script) {
        this.script = script;
    }

    static void ofVertices(
            CaptureScript script, Draw draw, int drawIndex, GraphicsState state, Framebuffer framebuffer) {
        DrawCapture capture = new DrawCapture(script);
        Draw.Indices indices = draw.indices();
        capture.pipeline(state, framebuffer, indices != null && indices.primitiveRestart());
        draw.attributes().forEach(capture::attribute);
        if (indices != null) {
            MemorySnapshot.Slice slice = script.memory(indices.storage().segment());
            script.inPipeline(() -> "INDEX_DATA " + slice.buffer() + " TYPE uint" + 8 * indices.bytes()
                    + range(slice, indices.offset(), indices.end()));
        }
        script.command("RUN " + CaptureScript.PIPELINE + " DRAW_ARRAY AS " + draw.topology()
                + (indices == null ? "" : " INDEXED")
                + " COUNT " + draw.count() + " VERTEX_OFFSET " + draw.firstVertex() + " START_INSTANCE "
                + Integer.toUnsignedString(draw.firstInstance())
                + " INSTANCE_COUNT " + draw.instances() + drawIndex(drawIndex));
    }

    static void ofMeshTasks(
            CaptureScript script, Dim3 groups, int drawIndex, GraphicsState state, Framebuffer framebuffer) {
        new DrawCapture(script).pipeline(state, framebuffer, false);
        script.command("RUN " + CaptureScript.PIPELINE + " DRAW_MESH_TASKS " + groups.x() + " " + groups.y() + " "
                + groups.z() + drawIndex(drawIndex));
    }

    private static String drawIndex(int index) {
        return index == 0 ? "" : " DRAW_INDEX " + index;
    }

    private void attribute(Draw.Attribute attribute) {
        MemorySnapshot.Slice slice = script.memory(attribute.storage().segment());
        script.inPipeline(() ->
                "VERTEX_DATA " + slice.buffer() + " LOCATION " + attribute.location() + " FORMAT " + attribute.format()
                        + range(slice, attribute.offset(), attribute.end()) + " STRIDE " + attribute.stride()
                        + (attribute.perInstance() ? " RATE instance DIVISOR " + attribute.divisor() : ""));
    }

    private static String range(MemorySnapshot.Slice slice, int offset, int end) {
        return " OFFSET " + (slice.offset() + offset) + " RANGE " + Math.max(end - offset, 0);
    }

    private void pipeline(GraphicsState state, Framebuffer framebuffer, boolean primitiveRestart) {
        if (state.depthRangeUnrestricted()) {
            script.declare(() -> "DEVICE_EXTENSION VK_EXT_depth_range_unrestricted");
        }
        line("RENDER_AREA " + words(framebuffer.renderArea()) + " SAMPLES " + framebuffer.samples()
                + (framebuffer.viewMask() == 0
                        ? " LAYERS " + framebuffer.layers()
                        : " VIEW_MASK " + framebuffer.viewMask()));
        framebuffer.colors().forEach((location, view) -> {
            line("BIND VIEW " + script.view(view, true) + " AS color LOCATION " + location);
            blending(location, state.colorBlend().at(location));
        });
        ImageView tested = framebuffer.depthStencil();
        if (tested != null) {
            line("BIND VIEW " + script.view(tested, true) + " AS depth_stencil");
        }
        for (int n = 0; n < state.viewports().size(); n++) {
            Viewport each = state.viewports().get(n);
            line("VIEWPORT " + number(each.x()) + " " + number(each.y()) + " SIZE " + number(each.width()) + " "
                    + number(each.height()) + " MIN_DEPTH " + number(each.minDepth()) + " MAX_DEPTH "
                    + number(each.maxDepth()) + " INDEX " + n);
        }
        for (int n = 0; n < state.scissors().size(); n++) {
            line("SCISSOR " + words(state.scissors().get(n).intersection(framebuffer.renderArea())) + " INDEX " + n);
        }
        rasterization(state.rasterization(), primitiveRestart);
        multisample(state.multisample());
        depthAndStencil(state.depthStencil(), state.rasterization());
        ColorBlendState.Constants constants = state.colorBlend().constants();
        if (!constants.equals(ColorBlendState.Constants.ZERO)) {
            line("BLEND_CONSTANTS " + number(constants.red()) + " " + number(constants.green()) + " "
                    + number(constants.blue()) + " " + number(constants.alpha()));
        }
        LogicOp op = state.colorBlend().logicOp();
        if (op != null) {
            line("LOGIC_OP " + word(op));
        }
    }

    private void rasterization(RasterizationState state, boolean primitiveRestart) {
        line("POLYGON_MODE " + word(state.polygonMode()));
        block(
                "RASTERIZATION",
                "DISCARD " + word(state.rasterizerDiscardEnable()),
                "CULL_MODE " + word(state.cullMode()),
                "FRONT_FACE " + word(state.frontFace()),
                "LINE_WIDTH " + number(state.lineWidth()),
                "BRESENHAM_LINES " + word(state.bresenhamLines()),
                "PROVOKING_VERTEX " + (state.lastVertexProvokes() ? "last" : "first"),
                "PRIMITIVE_RESTART " + word(primitiveRestart));
    }

    private void multisample(MultisampleState state) {
        if (!state.equals(MultisampleState.DEFAULT)) {
            block(
                    "MULTISAMPLE",
                    "SAMPLE_SHADING " + word(state.sampleShadingEnable()),
                    "SAMPLE_MASK 0x" + Integer.toHexString(state.sampleMask()),
                    "ALPHA_TO_COVERAGE " + word(state.alphaToCoverageEnable()),
                    "ALPHA_TO_ONE " + word(state.alphaToOneEnable()));
        }
    }

    private void depthAndStencil(DepthStencilState tests, RasterizationState raster) {
        RasterizationState.DepthBias bias = raster.depthBias();
        block(
                "DEPTH",
                "TEST " + word(tests.depthTestEnable()),
                "WRITE " + word(tests.depthWriteEnable()),
                "COMPARE_OP " + word(tests.depthCompareOp()),
                "CLAMP " + word(raster.depthClampEnable()),
                "CLIP " + word(raster.depthClipEnable()),
                raster.negativeOneToOne() ? "NEGATIVE_ONE_TO_ONE on" : "",
                tests.depthBoundsTestEnable()
                        ? "BOUNDS min " + number(tests.minDepthBounds()) + " max " + number(tests.maxDepthBounds())
                        : "",
                tests.depthBoundsTestEnable() ? "BOUNDS_TEST on" : "",
                bias == null
                        ? ""
                        : "BIAS constant " + number(bias.constantFactor()) + " clamp " + number(bias.clamp())
                                + " slope " + number(bias.slopeFactor()));
        if (tests.stencilTestEnable()) {
            stencil("front", tests.front());
            stencil("back", tests.back());
        }
    }

    private void stencil(String face, StencilOpState state) {
        block(
                "STENCIL " + face,
                "TEST on",
                "FAIL_OP " + word(state.failOp()),
                "PASS_OP " + word(state.passOp()),
                "DEPTH_FAIL_OP " + word(state.depthFailOp()),
                "COMPARE_OP " + word(state.compareOp()),
                "COMPARE_MASK " + state.compareMask(),
                "WRITE_MASK " + state.writeMask(),
                "REFERENCE " + state.reference());
    }

    private void blending(int location, ColorBlendState.Attachment state) {
        if (!state.equals(ColorBlendState.Attachment.DEFAULT)) {
            block(
                    "BLEND LOCATION " + location,
                    "ENABLE " + word(state.blendEnable()),
                    "SRC_COLOR_FACTOR " + word(state.color().srcFactor()),
                    "DST_COLOR_FACTOR " + word(state.color().dstFactor()),
                    "COLOR_OP " + word(state.color().op()),
                    "SRC_ALPHA_FACTOR " + word(state.alpha().srcFactor()),
                    "DST_ALPHA_FACTOR " + word(state.alpha().dstFactor()),
                    "ALPHA_OP " + word(state.alpha().op()),
                    "WRITE_MASK " + (state.colorWriteMask() & 0xF));
        }
    }

    private void line(String text) {
        script.inPipeline(() -> text);
    }

    /** Leaves out the fields that are empty. */
    private void block(String heading, String... fields) {
        line(Stream.of(fields)
                .filter(field -> !field.isEmpty())
                .collect(Collectors.joining("\n  ", heading + "\n  ", "\nEND")));
    }

    private static String words(Rectangle area) {
        return area.isEmpty()
                ? "0 0 SIZE 0 0"
                : area.left() + " " + area.top() + " SIZE " + area.width() + " " + area.height();
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    private static String word(boolean enabled) {
        return enabled ? "on" : "off";
    }

    private static String number(float value) {
        return Float.isNaN(value) ? "nan" : Float.toString(value).replace("Infinity", "inf");
    }
}

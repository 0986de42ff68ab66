package dev.lanewise.driver.graphics;

import dev.lanewise.image.Channel;
import dev.lanewise.image.CompareOp;
import dev.lanewise.image.Format;
import dev.lanewise.raster.ColorBlendState;
import dev.lanewise.raster.CullMode;
import dev.lanewise.raster.DepthStencilState;
import dev.lanewise.raster.FrontFace;
import dev.lanewise.raster.GraphicsState;
import dev.lanewise.raster.MultisampleState;
import dev.lanewise.raster.PolygonMode;
import dev.lanewise.raster.RasterizationState;
import dev.lanewise.raster.StencilOpState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Joins a pipeline's state with the dynamic state at one draw. Dynamic state that was never set is a fault only where the
 * draw depends on it.
 *
 * @param command the draw's entry point, for faults
 */
record DrawState(PipelineState pipeline, StateValues dynamic, String command) {
    <T> T get(StateKey<T> key) {
        T value = (pipeline.isDynamic(key) ? dynamic : pipeline.values).get(key);
        if (value == null) {
            throw key.missing(command);
        }
        return value;
    }

    /** Returns the state for primitives with this many corners, in a framebuffer whose depth and stencil have this format. */
    GraphicsState build(int corners, @Nullable Format depthStencil, boolean depthRangeUnrestricted) {
        if (get(StateKey.RASTERIZER_DISCARD)) {
            return new GraphicsState(
                    List.of(),
                    List.of(),
                    pipeline.rasterization,
                    MultisampleState.DEFAULT,
                    DepthStencilState.DEFAULT,
                    ColorBlendState.DEFAULT,
                    false);
        }
        return new GraphicsState(
                all(StateKey.VIEWPORTS, get(StateKey.VIEWPORT_COUNT)),
                all(StateKey.SCISSORS, get(StateKey.SCISSOR_COUNT)),
                rasterization(corners),
                pipeline.multisample,
                depthStencil == null || !pipeline.targets.depthStencil()
                        ? DepthStencilState.DEFAULT
                        : depthStencil(depthStencil),
                pipeline.targets.hasColors()
                        ? blending()
                        : new ColorBlendState(pipeline.blending, null, ColorBlendState.Constants.ZERO),
                depthRangeUnrestricted);
    }

    private <T> List<T> all(List<StateKey<T>> keys, int count) {
        List<T> values = new ArrayList<>(count);
        for (int n = 0; n < count; n++) {
            values.add(get(keys.get(n)));
        }
        return values;
    }

    private RasterizationState rasterization(int corners) {
        RasterizationState fixed = pipeline.rasterization;
        boolean polygons = corners == 3;
        boolean lines = corners == 2 || (polygons && fixed.polygonMode() == PolygonMode.LINE);
        return new RasterizationState(
                fixed.depthClampEnable(),
                fixed.depthClipEnable(),
                fixed.negativeOneToOne(),
                false,
                fixed.polygonMode(),
                polygons ? get(StateKey.CULL_MODE) : CullMode.NONE,
                polygons ? get(StateKey.FRONT_FACE) : FrontFace.COUNTER_CLOCKWISE,
                polygons && get(StateKey.DEPTH_BIAS_ENABLE) ? get(StateKey.DEPTH_BIAS) : null,
                lines ? get(StateKey.LINE_WIDTH) : 1,
                fixed.bresenhamLines(),
                fixed.lastVertexProvokes());
    }

    private DepthStencilState depthStencil(Format format) {
        boolean depth = format.has(Channel.DEPTH) && get(StateKey.DEPTH_TEST);
        boolean bounded = format.has(Channel.DEPTH) && get(StateKey.DEPTH_BOUNDS_TEST);
        boolean stencil = format.has(Channel.STENCIL) && get(StateKey.STENCIL_TEST);
        StateKey.DepthBounds bounds = bounded ? get(StateKey.DEPTH_BOUNDS) : new StateKey.DepthBounds(0, 1);
        return new DepthStencilState(
                depth,
                depth && get(StateKey.DEPTH_WRITE),
                depth ? get(StateKey.DEPTH_COMPARE) : CompareOp.ALWAYS,
                bounded,
                bounds.min(),
                bounds.max(),
                stencil,
                stencil ? face(StateKey.FRONT) : StencilOpState.DEFAULT,
                stencil ? face(StateKey.BACK) : StencilOpState.DEFAULT);
    }

    private StencilOpState face(StateKey.Face keys) {
        StateKey.StencilOps ops = get(keys.ops());
        return new StencilOpState(
                ops.fail(),
                ops.pass(),
                ops.depthFail(),
                ops.compare(),
                get(keys.compareMask()) & 0xFF,
                get(keys.writeMask()) & 0xFF,
                get(keys.reference()) & 0xFF);
    }

    private ColorBlendState blending() {
        int enables = get(StateKey.COLOR_WRITE_ENABLES);
        List<ColorBlendState.Attachment> attachments = new ArrayList<>(pipeline.blending);
        boolean constants = false;
        for (int n = 0; n < attachments.size(); n++) {
            ColorBlendState.Attachment each = attachments.get(n);
            constants |= each.blendEnable()
                    && (each.color().readsConstants() || each.alpha().readsConstants());
            if ((enables >> n & 1) == 0) {
                attachments.set(n, new ColorBlendState.Attachment(false, each.color(), each.alpha(), 0));
            }
        }
        return new ColorBlendState(
                attachments,
                pipeline.logicOpEnable ? get(StateKey.LOGIC_OP) : null,
                constants ? get(StateKey.BLEND_CONSTANTS) : ColorBlendState.Constants.ZERO);
    }
}

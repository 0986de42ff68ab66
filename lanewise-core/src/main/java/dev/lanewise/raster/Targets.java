package dev.lanewise.raster;

import dev.lanewise.image.Channel;
import dev.lanewise.image.Component;
import dev.lanewise.image.ImageView;
import dev.lanewise.lower.Lowered;
import dev.lanewise.pipeline.DrawTargets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Works out what becomes of the outputs of a draw's shaders. */
final class Targets {
    private static final int ALPHA = 8;

    private Targets() {}

    static DrawTargets of(
            Lowered producer, int corners, FragmentShader fragment, GraphicsState state, Framebuffer framebuffer) {
        if (state.rasterization().rasterizerDiscardEnable()) {
            return new DrawTargets(producer, null, false, false, List.of(), false, List.of(), null, Map.of());
        }
        boolean coverage = state.multisample().alphaToCoverageEnable();
        List<DrawTargets.Color> colors = new ArrayList<>();
        if (coverage && !framebuffer.colors().containsKey(0)) {
            colors.add(new DrawTargets.Color(0, null, 0, ALPHA, false));
        }
        for (Map.Entry<Integer, ImageView> color : framebuffer.colors().entrySet()) {
            ColorBlendState.Attachment blend = state.colorBlend().at(color.getKey());
            int written = 0;
            for (Component component : color.getValue().format().components()) {
                written |= blend.colorWriteMask() & (1 << component.channel().slot());
            }
            boolean blendsAlpha = blend.blendEnable() && (written & ~ALPHA) != 0 && readsSourceAlpha(blend.color());
            int consumed = written | (blendsAlpha ? ALPHA : 0);
            consumed &= state.multisample().alphaToOneEnable() ? ~ALPHA : -1;
            consumed |= coverage && color.getKey() == 0 ? ALPHA : 0;
            colors.add(new DrawTargets.Color(color.getKey(), color.getValue(), written, consumed, blendsAlpha));
        }
        ImageView depthStencil = framebuffer.depthStencil();
        DepthStencilState tests = state.depthStencil();
        boolean depth = depthStencil != null && depthStencil.format().has(Channel.DEPTH) && tests.depthTestEnable();
        boolean stencil = depthStencil != null && depthStencil.format().has(Channel.STENCIL) && tests.writesStencil();
        return new DrawTargets(
                producer,
                fragment.isAbsent() ? null : fragment.shader(),
                true,
                corners == 1,
                colors,
                depth,
                depthStencil != null && ((depth && tests.depthWriteEnable()) || stencil)
                        ? List.of(depthStencil)
                        : List.of(),
                depthStencil != null && depth
                        ? new DrawTargets.DepthTest(depthStencil, tests.depthCompareOp(), tests.depthWriteEnable())
                        : null,
                Map.of());
    }

    private static boolean readsSourceAlpha(ColorBlendState.Equation equation) {
        return equation.op() != BlendOp.MIN
                && equation.op() != BlendOp.MAX
                && (isSourceAlpha(equation.srcFactor()) || isSourceAlpha(equation.dstFactor()));
    }

    private static boolean isSourceAlpha(BlendFactor factor) {
        return factor == BlendFactor.SRC_ALPHA
                || factor == BlendFactor.ONE_MINUS_SRC_ALPHA
                || factor == BlendFactor.SRC_ALPHA_SATURATE;
    }
}

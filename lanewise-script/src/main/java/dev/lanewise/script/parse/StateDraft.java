package dev.lanewise.script.parse;

import dev.lanewise.image.CompareOp;
import dev.lanewise.raster.BlendFactor;
import dev.lanewise.raster.BlendOp;
import dev.lanewise.raster.ColorBlendState;
import dev.lanewise.raster.CullMode;
import dev.lanewise.raster.DepthStencilState;
import dev.lanewise.raster.FrontFace;
import dev.lanewise.raster.GraphicsState;
import dev.lanewise.raster.LogicOp;
import dev.lanewise.raster.MultisampleState;
import dev.lanewise.raster.PolygonMode;
import dev.lanewise.raster.RasterizationState;
import dev.lanewise.raster.StencilOp;
import dev.lanewise.raster.StencilOpState;
import dev.lanewise.raster.Viewport;
import dev.lanewise.script.model.Requirement;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A graphics pipeline's fixed-function state while it is parsed, one field at a time. */
final class StateDraft {
    @Nullable
    Viewport viewport;

    boolean primitiveRestart;
    boolean depthClamp;
    boolean rasterizerDiscard;
    PolygonMode polygonMode;
    CullMode cullMode;
    FrontFace frontFace;
    float lineWidth;
    boolean depthBias;
    float biasConstant;
    float biasClamp;
    float biasSlope;
    boolean depthTest;
    boolean depthWrite;
    CompareOp depthCompare;
    boolean depthBoundsTest;
    float minDepthBounds;
    float maxDepthBounds;
    boolean stencilTest;
    final Face front;
    final Face back;
    boolean blend;
    final Equation color;
    final Equation alpha;
    int colorWriteMask;
    boolean logicOpEnable;
    LogicOp logicOp;

    /** The stencil state of one face. */
    static final class Face {
        StencilOp fail;
        StencilOp pass;
        StencilOp depthFail;
        CompareOp compare;
        int compareMask;
        int writeMask;
        int reference;

        private Face(StencilOpState from) {
            fail = from.failOp();
            pass = from.passOp();
            depthFail = from.depthFailOp();
            compare = from.compareOp();
            compareMask = from.compareMask();
            writeMask = from.writeMask();
            reference = from.reference();
        }

        private StencilOpState build() {
            return new StencilOpState(
                    fail, pass, depthFail, compare, compareMask & 0xFF, writeMask & 0xFF, reference & 0xFF);
        }
    }

    /** How colour or alpha is blended. */
    static final class Equation {
        BlendFactor source;
        BlendFactor destination;
        BlendOp op;

        private Equation(ColorBlendState.Equation from) {
            source = from.srcFactor();
            destination = from.dstFactor();
            op = from.op();
        }

        private ColorBlendState.Equation build() {
            return new ColorBlendState.Equation(source, destination, op);
        }
    }

    StateDraft(GraphicsState from) {
        viewport = from.viewports().isEmpty() ? null : from.viewports().getFirst();
        RasterizationState raster = from.rasterization();
        depthClamp = raster.depthClampEnable();
        rasterizerDiscard = raster.rasterizerDiscardEnable();
        polygonMode = raster.polygonMode();
        cullMode = raster.cullMode();
        frontFace = raster.frontFace();
        lineWidth = raster.lineWidth();
        if (raster.depthBias() instanceof RasterizationState.DepthBias(float constant, float clamp, float slope)) {
            depthBias = true;
            biasConstant = constant;
            biasClamp = clamp;
            biasSlope = slope;
        }
        DepthStencilState tests = from.depthStencil();
        depthTest = tests.depthTestEnable();
        depthWrite = tests.depthWriteEnable();
        depthCompare = tests.depthCompareOp();
        depthBoundsTest = tests.depthBoundsTestEnable();
        minDepthBounds = tests.minDepthBounds();
        maxDepthBounds = tests.maxDepthBounds();
        stencilTest = tests.stencilTestEnable();
        front = new Face(tests.front());
        back = new Face(tests.back());
        ColorBlendState.Attachment blending = from.colorBlend().at(0);
        blend = blending.blendEnable();
        color = new Equation(blending.color());
        alpha = new Equation(blending.alpha());
        colorWriteMask = blending.colorWriteMask();
        logicOpEnable = from.colorBlend().logicOp() != null;
        logicOp = Objects.requireNonNullElse(from.colorBlend().logicOp(), LogicOp.CLEAR);
    }

    /** Returns the state on a device that has what the script requires. */
    GraphicsState build(List<Requirement> requirements) {
        boolean unrestricted = false;
        for (Requirement requirement : requirements) {
            unrestricted |= requirement.name().equals("VK_EXT_depth_range_unrestricted");
        }
        RasterizationState.DepthBias bias =
                depthBias ? new RasterizationState.DepthBias(biasConstant, biasClamp, biasSlope) : null;
        return new GraphicsState(
                viewport == null ? List.of() : List.of(viewport),
                List.of(),
                new RasterizationState(
                        depthClamp,
                        !depthClamp,
                        false,
                        rasterizerDiscard,
                        polygonMode,
                        cullMode,
                        frontFace,
                        bias,
                        lineWidth,
                        false,
                        false),
                MultisampleState.DEFAULT,
                new DepthStencilState(
                        depthTest,
                        depthWrite,
                        depthCompare,
                        depthBoundsTest,
                        minDepthBounds,
                        maxDepthBounds,
                        stencilTest,
                        front.build(),
                        back.build()),
                new ColorBlendState(
                        List.of(new ColorBlendState.Attachment(blend, color.build(), alpha.build(), colorWriteMask)),
                        logicOpEnable ? logicOp : null,
                        ColorBlendState.Constants.ZERO),
                unrestricted);
    }
}

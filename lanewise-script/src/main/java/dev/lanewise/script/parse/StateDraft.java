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
import dev.lanewise.raster.Rectangle;
import dev.lanewise.raster.StencilOp;
import dev.lanewise.raster.StencilOpState;
import dev.lanewise.raster.Viewport;
import dev.lanewise.script.model.Requirement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A graphics pipeline's fixed-function state while it is parsed, one field at a time. */
final class StateDraft {
    final List<Viewport> viewports;
    final List<Rectangle> scissors;

    boolean primitiveRestart;
    boolean depthClamp;
    /** Null for the opposite of {@link #depthClamp}. */
    @Nullable
    Boolean depthClip;

    boolean negativeOneToOne;
    boolean bresenhamLines;
    boolean lastVertexProvokes;
    boolean sampleShading;
    int sampleMask;
    boolean alphaToCoverage;
    boolean alphaToOne;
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
    /** Holds for every location that has no blending of its own. */
    final Blend blend;

    private final TreeMap<Integer, Blend> byLocation = new TreeMap<>();
    ColorBlendState.Constants constants;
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

    /** How an attachment is written. */
    static final class Blend {
        boolean enable;
        final Equation color;
        final Equation alpha;
        int writeMask;

        private Blend(ColorBlendState.Attachment from) {
            enable = from.blendEnable();
            color = new Equation(from.color());
            alpha = new Equation(from.alpha());
            writeMask = from.colorWriteMask();
        }

        private ColorBlendState.Attachment build() {
            return new ColorBlendState.Attachment(enable, color.build(), alpha.build(), writeMask);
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
        viewports = new ArrayList<>(from.viewports());
        scissors = new ArrayList<>(from.scissors());
        sampleShading = from.multisample().sampleShadingEnable();
        sampleMask = from.multisample().sampleMask();
        alphaToCoverage = from.multisample().alphaToCoverageEnable();
        alphaToOne = from.multisample().alphaToOneEnable();
        RasterizationState raster = from.rasterization();
        depthClamp = raster.depthClampEnable();
        depthClip = raster.depthClipEnable() == depthClamp ? depthClamp : null;
        negativeOneToOne = raster.negativeOneToOne();
        bresenhamLines = raster.bresenhamLines();
        lastVertexProvokes = raster.lastVertexProvokes();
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
        List<ColorBlendState.Attachment> attachments = from.colorBlend().attachments();
        blend = new Blend(attachments.getLast());
        for (int location = 0; location < attachments.size(); location++) {
            if (!attachments.get(location).equals(attachments.getLast())) {
                byLocation.put(location, new Blend(attachments.get(location)));
            }
        }
        constants = from.colorBlend().constants();
        logicOpEnable = from.colorBlend().logicOp() != null;
        logicOp = Objects.requireNonNullElse(from.colorBlend().logicOp(), LogicOp.CLEAR);
    }

    /** Returns the blending of one location, which starts as that of all. */
    Blend blendAt(int location) {
        return byLocation.computeIfAbsent(location, _ -> new Blend(blend.build()));
    }

    private List<ColorBlendState.Attachment> attachments() {
        List<ColorBlendState.Attachment> attachments = new ArrayList<>();
        for (int location = 0; location <= (byLocation.isEmpty() ? 0 : byLocation.lastKey() + 1); location++) {
            attachments.add(byLocation.getOrDefault(location, blend).build());
        }
        return attachments;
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
                List.copyOf(viewports),
                List.copyOf(scissors),
                new RasterizationState(
                        depthClamp,
                        depthClip == null ? !depthClamp : depthClip,
                        negativeOneToOne,
                        rasterizerDiscard,
                        polygonMode,
                        cullMode,
                        frontFace,
                        bias,
                        lineWidth,
                        bresenhamLines,
                        lastVertexProvokes),
                new MultisampleState(sampleShading, sampleMask, alphaToCoverage, alphaToOne),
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
                new ColorBlendState(attachments(), logicOpEnable ? logicOp : null, constants),
                unrestricted);
    }
}

package dev.lanewise.driver.graphics;

import static org.lwjgl.vulkan.EXTColorWriteEnable.VK_STRUCTURE_TYPE_PIPELINE_COLOR_WRITE_CREATE_INFO_EXT;
import static org.lwjgl.vulkan.EXTDepthClipControl.VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_DEPTH_CLIP_CONTROL_CREATE_INFO_EXT;
import static org.lwjgl.vulkan.EXTDepthClipEnable.VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_DEPTH_CLIP_STATE_CREATE_INFO_EXT;
import static org.lwjgl.vulkan.EXTProvokingVertex.VK_PROVOKING_VERTEX_MODE_LAST_VERTEX_EXT;
import static org.lwjgl.vulkan.EXTProvokingVertex.VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_PROVOKING_VERTEX_STATE_CREATE_INFO_EXT;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_VERTEX_INPUT_BINDING_STRIDE;
import static org.lwjgl.vulkan.VK14.VK_LINE_RASTERIZATION_MODE_BRESENHAM;
import static org.lwjgl.vulkan.VK14.VK_LINE_RASTERIZATION_MODE_RECTANGULAR_SMOOTH;
import static org.lwjgl.vulkan.VK14.VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_LINE_STATE_CREATE_INFO;

import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.physical.DeviceProperties;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.CompareOp;
import dev.lanewise.raster.BlendFactor;
import dev.lanewise.raster.BlendOp;
import dev.lanewise.raster.ColorBlendState;
import dev.lanewise.raster.CullMode;
import dev.lanewise.raster.FrontFace;
import dev.lanewise.raster.GraphicsState;
import dev.lanewise.raster.LogicOp;
import dev.lanewise.raster.MultisampleState;
import dev.lanewise.raster.PolygonMode;
import dev.lanewise.raster.RasterizationState;
import dev.lanewise.raster.Topology;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.vulkan.VkGraphicsPipelineCreateInfo;
import org.lwjgl.vulkan.VkPipelineColorBlendAttachmentState;
import org.lwjgl.vulkan.VkPipelineColorBlendStateCreateInfo;
import org.lwjgl.vulkan.VkPipelineColorWriteCreateInfoEXT;
import org.lwjgl.vulkan.VkPipelineDepthStencilStateCreateInfo;
import org.lwjgl.vulkan.VkPipelineDynamicStateCreateInfo;
import org.lwjgl.vulkan.VkPipelineInputAssemblyStateCreateInfo;
import org.lwjgl.vulkan.VkPipelineMultisampleStateCreateInfo;
import org.lwjgl.vulkan.VkPipelineRasterizationDepthClipStateCreateInfoEXT;
import org.lwjgl.vulkan.VkPipelineRasterizationLineStateCreateInfo;
import org.lwjgl.vulkan.VkPipelineRasterizationProvokingVertexStateCreateInfoEXT;
import org.lwjgl.vulkan.VkPipelineRasterizationStateCreateInfo;
import org.lwjgl.vulkan.VkPipelineVertexInputStateCreateInfo;
import org.lwjgl.vulkan.VkPipelineViewportDepthClipControlCreateInfoEXT;
import org.lwjgl.vulkan.VkPipelineViewportStateCreateInfo;
import org.lwjgl.vulkan.VkStencilOpState;

/** The fixed-function state that a pipeline was created with. A structure that Vulkan ignores is not looked at. */
final class PipelineState {
    private static final ColorBlendState.Attachment UNWRITTEN = new ColorBlendState.Attachment(
            false, ColorBlendState.Equation.REPLACE, ColorBlendState.Equation.REPLACE, 0);

    final RenderTargets targets;

    /** The keys whose values come from commands, and the values of the others. */
    final BitSet dynamic;

    final StateValues values = new StateValues();
    final boolean dynamicStrides;

    /** Whether no primitive is ever rasterised. */
    final boolean discards;

    /** Holds the members that cannot be dynamic. */
    final RasterizationState rasterization;

    final int samples;
    final MultisampleState multisample;

    /** One for each location that a framebuffer can have. */
    final List<ColorBlendState.Attachment> blending =
            new ArrayList<>(Collections.nCopies(DeviceProperties.MAX_COLOR_ATTACHMENTS, UNWRITTEN));

    final boolean logicOpEnable;

    PipelineState(VkGraphicsPipelineCreateInfo info, boolean mesh) {
        targets = RenderTargets.of(info);
        VkPipelineDynamicStateCreateInfo listed = Arguments.optional(
                info, VkGraphicsPipelineCreateInfo.PDYNAMICSTATE, VkPipelineDynamicStateCreateInfo::create);
        Set<Integer> states = listed == null
                ? Set.of()
                : Set.copyOf(Pointers.ints(
                        listed.dynamicStateCount(),
                        Pointers.member(listed, VkPipelineDynamicStateCreateInfo.PDYNAMICSTATES)));
        dynamic = StateKey.dynamic(states);
        dynamicStrides =
                states.contains(VK_DYNAMIC_STATE_VERTEX_INPUT_BINDING_STRIDE) || isDynamic(StateKey.VERTEX_INPUT);
        if (!mesh) {
            readVertexInput(info);
        }
        VkPipelineRasterizationStateCreateInfo raster = Arguments.required(
                info, VkGraphicsPipelineCreateInfo.PRASTERIZATIONSTATE, VkPipelineRasterizationStateCreateInfo::create);
        discards = raster.rasterizerDiscardEnable() && !isDynamic(StateKey.RASTERIZER_DISCARD);
        boolean negativeOneToOne = !discards && readViewports(info);
        rasterization = readRasterization(raster, negativeOneToOne);
        VkPipelineMultisampleStateCreateInfo sampling = discards
                ? null
                : Arguments.optional(
                        info,
                        VkGraphicsPipelineCreateInfo.PMULTISAMPLESTATE,
                        VkPipelineMultisampleStateCreateInfo::create);
        samples = sampling == null ? 1 : sampling.rasterizationSamples();
        if (Integer.bitCount(samples) != 1 || (samples & DeviceProperties.SAMPLE_COUNTS) == 0) {
            throw new InvalidUsage(
                    "VUID-VkPipelineMultisampleStateCreateInfo-rasterizationSamples-parameter",
                    "the device cannot rasterise " + samples + " samples");
        }
        multisample = sampling == null ? MultisampleState.DEFAULT : multisample(sampling);
        readDepthStencil(
                discards || !targets.depthStencil()
                        ? null
                        : Arguments.optional(
                                info,
                                VkGraphicsPipelineCreateInfo.PDEPTHSTENCILSTATE,
                                VkPipelineDepthStencilStateCreateInfo::create));
        logicOpEnable = !discards && targets.hasColors() && readBlending(info);
    }

    boolean isDynamic(StateKey<?> key) {
        return dynamic.get(key.index());
    }

    /** A member that is dynamic may hold anything, so it is not read. */
    private <T> void set(StateKey<T> key, Supplier<T> value) {
        if (!isDynamic(key)) {
            values.set(key, value.get());
        }
    }

    private void readVertexInput(VkGraphicsPipelineCreateInfo info) {
        set(
                StateKey.VERTEX_INPUT,
                () -> Objects.requireNonNullElse(
                        Arguments.optional(
                                info,
                                VkGraphicsPipelineCreateInfo.PVERTEXINPUTSTATE,
                                at -> VertexInput.of(VkPipelineVertexInputStateCreateInfo.create(at))),
                        VertexInput.NONE));
        Supplier<VkPipelineInputAssemblyStateCreateInfo> assembly = () -> Arguments.required(
                info, VkGraphicsPipelineCreateInfo.PINPUTASSEMBLYSTATE, VkPipelineInputAssemblyStateCreateInfo::create);
        set(StateKey.TOPOLOGY, () -> Arguments.of(Topology.class, assembly.get().topology()));
        set(StateKey.PRIMITIVE_RESTART, () -> assembly.get().primitiveRestartEnable());
    }

    /** Returns whether depths start at -1. */
    private boolean readViewports(VkGraphicsPipelineCreateInfo info) {
        VkPipelineViewportStateCreateInfo state = Arguments.optional(
                info, VkGraphicsPipelineCreateInfo.PVIEWPORTSTATE, VkPipelineViewportStateCreateInfo::create);
        if (state == null && isDynamic(StateKey.VIEWPORT_COUNT) && isDynamic(StateKey.SCISSOR_COUNT)) {
            return false;
        }
        if (state == null) {
            throw new InvalidUsage(
                    "VUID-VkGraphicsPipelineCreateInfo-rasterizerDiscardEnable-09024",
                    "the pipeline has no viewport state");
        }
        int most = GraphicsState.MAX_VIEWPORTS;
        set(
                StateKey.VIEWPORT_COUNT,
                () -> Arguments.atMost(
                        state.viewportCount(),
                        most,
                        "viewportCount",
                        "VUID-VkPipelineViewportStateCreateInfo-viewportCount-01218"));
        set(
                StateKey.SCISSOR_COUNT,
                () -> Arguments.atMost(
                        state.scissorCount(),
                        most,
                        "scissorCount",
                        "VUID-VkPipelineViewportStateCreateInfo-scissorCount-01219"));
        if (!isDynamic(StateKey.VIEWPORTS.getFirst())) {
            values.setAll(
                    StateKey.VIEWPORTS,
                    0,
                    Arguments.viewports(
                            state.viewportCount(),
                            Pointers.member(state, VkPipelineViewportStateCreateInfo.PVIEWPORTS)));
        }
        if (!isDynamic(StateKey.SCISSORS.getFirst())) {
            values.setAll(
                    StateKey.SCISSORS,
                    0,
                    Arguments.rectangles(
                            state.scissorCount(), Pointers.member(state, VkPipelineViewportStateCreateInfo.PSCISSORS)));
        }
        VkPipelineViewportDepthClipControlCreateInfoEXT control = Chain.find(
                state,
                VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_DEPTH_CLIP_CONTROL_CREATE_INFO_EXT,
                VkPipelineViewportDepthClipControlCreateInfoEXT::create);
        return control != null && control.negativeOneToOne();
    }

    private RasterizationState readRasterization(
            VkPipelineRasterizationStateCreateInfo state, boolean negativeOneToOne) {
        set(StateKey.RASTERIZER_DISCARD, state::rasterizerDiscardEnable);
        set(StateKey.CULL_MODE, () -> Arguments.of(CullMode.class, state.cullMode()));
        set(StateKey.FRONT_FACE, () -> Arguments.of(FrontFace.class, state.frontFace()));
        set(StateKey.LINE_WIDTH, state::lineWidth);
        set(StateKey.DEPTH_BIAS_ENABLE, state::depthBiasEnable);
        set(
                StateKey.DEPTH_BIAS,
                () -> new RasterizationState.DepthBias(
                        state.depthBiasConstantFactor(), state.depthBiasClamp(), state.depthBiasSlopeFactor()));
        VkPipelineRasterizationDepthClipStateCreateInfoEXT clip = Chain.find(
                state,
                VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_DEPTH_CLIP_STATE_CREATE_INFO_EXT,
                VkPipelineRasterizationDepthClipStateCreateInfoEXT::create);
        VkPipelineRasterizationLineStateCreateInfo lines = Chain.find(
                state,
                VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_LINE_STATE_CREATE_INFO,
                VkPipelineRasterizationLineStateCreateInfo::create);
        VkPipelineRasterizationProvokingVertexStateCreateInfoEXT provoking = Chain.find(
                state,
                VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_PROVOKING_VERTEX_STATE_CREATE_INFO_EXT,
                VkPipelineRasterizationProvokingVertexStateCreateInfoEXT::create);
        if (lines != null
                && (lines.stippledLineEnable()
                        || lines.lineRasterizationMode() == VK_LINE_RASTERIZATION_MODE_RECTANGULAR_SMOOTH)) {
            throw InvalidUsage.unsupported("stippled and smooth lines");
        }
        return new RasterizationState(
                state.depthClampEnable(),
                clip == null ? !state.depthClampEnable() : clip.depthClipEnable(),
                negativeOneToOne,
                true,
                Arguments.of(PolygonMode.class, state.polygonMode()),
                CullMode.NONE,
                FrontFace.COUNTER_CLOCKWISE,
                null,
                1,
                lines != null && lines.lineRasterizationMode() == VK_LINE_RASTERIZATION_MODE_BRESENHAM,
                provoking != null && provoking.provokingVertexMode() == VK_PROVOKING_VERTEX_MODE_LAST_VERTEX_EXT);
    }

    /** Shading every sample satisfies any {@code minSampleShading}. */
    private static MultisampleState multisample(VkPipelineMultisampleStateCreateInfo state) {
        Integer mask =
                Arguments.optional(state, VkPipelineMultisampleStateCreateInfo.PSAMPLEMASK, MemoryUtil::memGetInt);
        return new MultisampleState(
                state.sampleShadingEnable() && state.minSampleShading() * state.rasterizationSamples() > 1,
                mask == null ? -1 : mask,
                state.alphaToCoverageEnable(),
                state.alphaToOneEnable());
    }

    private void readDepthStencil(@Nullable VkPipelineDepthStencilStateCreateInfo state) {
        set(StateKey.DEPTH_TEST, () -> state != null && state.depthTestEnable());
        set(StateKey.DEPTH_BOUNDS_TEST, () -> state != null && state.depthBoundsTestEnable());
        set(StateKey.STENCIL_TEST, () -> state != null && state.stencilTestEnable());
        if (state != null) {
            set(StateKey.DEPTH_WRITE, state::depthWriteEnable);
            set(StateKey.DEPTH_COMPARE, () -> Arguments.of(CompareOp.class, state.depthCompareOp()));
            set(StateKey.DEPTH_BOUNDS, () -> new StateKey.DepthBounds(state.minDepthBounds(), state.maxDepthBounds()));
            readFace(StateKey.FRONT, state.front());
            readFace(StateKey.BACK, state.back());
        }
    }

    private void readFace(StateKey.Face keys, VkStencilOpState face) {
        if (!Boolean.FALSE.equals(values.get(StateKey.STENCIL_TEST))) {
            set(
                    keys.ops(),
                    () -> DynamicState.stencilOps(face.failOp(), face.passOp(), face.depthFailOp(), face.compareOp()));
            set(keys.compareMask(), face::compareMask);
            set(keys.writeMask(), face::writeMask);
            set(keys.reference(), face::reference);
        }
    }

    /** Returns whether the logic operation is enabled. */
    private boolean readBlending(VkGraphicsPipelineCreateInfo info) {
        VkPipelineColorBlendStateCreateInfo state = Arguments.optional(
                info, VkGraphicsPipelineCreateInfo.PCOLORBLENDSTATE, VkPipelineColorBlendStateCreateInfo::create);
        if (state == null) {
            throw new InvalidUsage(
                    "VUID-VkGraphicsPipelineCreateInfo-renderPass-" + (targets.subpass() < 0 ? "09037" : "09030"),
                    "the pipeline has colour attachments, but no colour blend state");
        }
        List<VkPipelineColorBlendAttachmentState> attachments = Pointers.list(
                Arguments.atMost(state.attachmentCount(), blending.size(), "attachmentCount", null),
                Pointers.member(state, VkPipelineColorBlendStateCreateInfo.PATTACHMENTS),
                VkPipelineColorBlendAttachmentState.SIZEOF,
                VkPipelineColorBlendAttachmentState::create);
        for (int location = 0; location < attachments.size(); location++) {
            blending.set(location, targets.hasColor(location) ? attachment(attachments.get(location)) : UNWRITTEN);
        }
        VkPipelineColorWriteCreateInfoEXT enables = Chain.find(
                state,
                VK_STRUCTURE_TYPE_PIPELINE_COLOR_WRITE_CREATE_INFO_EXT,
                VkPipelineColorWriteCreateInfoEXT::create);
        set(
                StateKey.COLOR_WRITE_ENABLES,
                () -> enables == null || enables.attachmentCount() == 0
                        ? -1
                        : DynamicState.colorWriteEnables(
                                enables.attachmentCount(),
                                Pointers.member(enables, VkPipelineColorWriteCreateInfoEXT.PCOLORWRITEENABLES)));
        set(
                StateKey.BLEND_CONSTANTS,
                () -> DynamicState.blendConstants(
                        state.address() + VkPipelineColorBlendStateCreateInfo.BLENDCONSTANTS));
        if (state.logicOpEnable()) {
            set(StateKey.LOGIC_OP, () -> Arguments.of(LogicOp.class, state.logicOp()));
        }
        return state.logicOpEnable();
    }

    private static ColorBlendState.Attachment attachment(VkPipelineColorBlendAttachmentState state) {
        if (!state.blendEnable()) {
            return new ColorBlendState.Attachment(
                    false, ColorBlendState.Equation.REPLACE, ColorBlendState.Equation.REPLACE, state.colorWriteMask());
        }
        return new ColorBlendState.Attachment(
                true,
                equation(state.srcColorBlendFactor(), state.dstColorBlendFactor(), state.colorBlendOp()),
                equation(state.srcAlphaBlendFactor(), state.dstAlphaBlendFactor(), state.alphaBlendOp()),
                state.colorWriteMask());
    }

    private static ColorBlendState.Equation equation(int source, int destination, int op) {
        return new ColorBlendState.Equation(
                Arguments.of(BlendFactor.class, source),
                Arguments.of(BlendFactor.class, destination),
                Arguments.of(BlendOp.class, op));
    }
}

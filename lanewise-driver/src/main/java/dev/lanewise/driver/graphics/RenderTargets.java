package dev.lanewise.driver.graphics;

import static org.lwjgl.vulkan.VK10.VK_FORMAT_UNDEFINED;
import static org.lwjgl.vulkan.VK13.VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO;

import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.physical.DeviceProperties;
import java.util.List;
import org.lwjgl.vulkan.VkGraphicsPipelineCreateInfo;
import org.lwjgl.vulkan.VkPipelineRenderingCreateInfo;

/**
 * What a pipeline is made to draw to, or what a subpass has.
 *
 * @param subpass its index, or -1 for dynamic rendering
 * @param colors the {@code VkFormat} at each location, which is {@code VK_FORMAT_UNDEFINED} where there is no attachment
 */
record RenderTargets(int subpass, int viewMask, List<Integer> colors, boolean depthStencil) {
    static RenderTargets of(VkGraphicsPipelineCreateInfo info) {
        RenderPassObject pass = Handles.optional(info.renderPass(), RenderPassObject.class);
        if (pass != null) {
            return pass.targets(info.subpass());
        }
        VkPipelineRenderingCreateInfo rendering = Chain.find(
                info, VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO, VkPipelineRenderingCreateInfo::create);
        if (rendering == null) {
            return new RenderTargets(-1, 0, List.of(), false);
        }
        return new RenderTargets(
                -1,
                rendering.viewMask(),
                Pointers.ints(
                        Arguments.atMost(
                                rendering.colorAttachmentCount(),
                                DeviceProperties.MAX_COLOR_ATTACHMENTS,
                                "colorAttachmentCount",
                                "VUID-VkPipelineRenderingCreateInfo-colorAttachmentCount-09533"),
                        Pointers.member(rendering, VkPipelineRenderingCreateInfo.PCOLORATTACHMENTFORMATS)),
                rendering.depthAttachmentFormat() != VK_FORMAT_UNDEFINED
                        || rendering.stencilAttachmentFormat() != VK_FORMAT_UNDEFINED);
    }

    boolean hasColor(int location) {
        return location < colors.size() && colors.get(location) != VK_FORMAT_UNDEFINED;
    }

    boolean hasColors() {
        return colors.stream().anyMatch(format -> format != VK_FORMAT_UNDEFINED);
    }
}

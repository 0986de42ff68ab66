package dev.lanewise.cli.driver.graphics;

import static org.lwjgl.vulkan.VK10.VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT;
import static org.lwjgl.vulkan.VK10.VK_ACCESS_INPUT_ATTACHMENT_READ_BIT;
import static org.lwjgl.vulkan.VK10.VK_ATTACHMENT_LOAD_OP_LOAD;
import static org.lwjgl.vulkan.VK10.VK_ATTACHMENT_STORE_OP_STORE;
import static org.lwjgl.vulkan.VK10.VK_DEPENDENCY_BY_REGION_BIT;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_UNDEFINED;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_LAYOUT_GENERAL;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_VIEW_TYPE_2D;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_VIEW_TYPE_2D_ARRAY;
import static org.lwjgl.vulkan.VK10.VK_NULL_HANDLE;
import static org.lwjgl.vulkan.VK10.VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
import static org.lwjgl.vulkan.VK10.VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT;
import static org.lwjgl.vulkan.VK10.VK_SUBPASS_CONTENTS_INLINE;
import static org.lwjgl.vulkan.VK10.VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS;
import static org.lwjgl.vulkan.VK10.vkCmdBeginRenderPass;
import static org.lwjgl.vulkan.VK10.vkCmdEndRenderPass;
import static org.lwjgl.vulkan.VK12.VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT;
import static org.lwjgl.vulkan.VK12.VK_RESOLVE_MODE_AVERAGE_BIT;
import static org.lwjgl.vulkan.VK13.VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT;
import static org.lwjgl.vulkan.VK13.vkCmdBeginRendering;
import static org.lwjgl.vulkan.VK13.vkCmdEndRendering;

import dev.lanewise.cli.driver.image.TestImage;
import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.image.Channel;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageShape;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.lwjgl.vulkan.VK10;
import org.lwjgl.vulkan.VkAttachmentDescription;
import org.lwjgl.vulkan.VkAttachmentReference;
import org.lwjgl.vulkan.VkClearValue;
import org.lwjgl.vulkan.VkFramebufferAttachmentImageInfo;
import org.lwjgl.vulkan.VkFramebufferAttachmentsCreateInfo;
import org.lwjgl.vulkan.VkFramebufferCreateInfo;
import org.lwjgl.vulkan.VkGraphicsPipelineCreateInfo;
import org.lwjgl.vulkan.VkPipelineRenderingCreateInfo;
import org.lwjgl.vulkan.VkRect2D;
import org.lwjgl.vulkan.VkRenderPassAttachmentBeginInfo;
import org.lwjgl.vulkan.VkRenderPassBeginInfo;
import org.lwjgl.vulkan.VkRenderPassCreateInfo;
import org.lwjgl.vulkan.VkRenderPassMultiviewCreateInfo;
import org.lwjgl.vulkan.VkRenderingAttachmentInfo;
import org.lwjgl.vulkan.VkRenderingInfo;
import org.lwjgl.vulkan.VkSubpassDependency;
import org.lwjgl.vulkan.VkSubpassDescription;

/** The square attachments of a test, in the general layout, and a render pass or dynamic rendering over them. */
final class TestPass {
    /** One attachment, and what it is resolved to if anything. */
    record Target(TestImage image, long view, int loadOp, VkClearValue clear, Target resolved) {
        TestImage result() {
            return resolved == null ? image : resolved.image;
        }
    }

    final Gpu gpu;
    final int size;
    final VkRect2D area;
    final List<Target> colors = new ArrayList<>();
    Target depthStencil;
    int samples = 1;
    int layers = 1;
    int viewMask;
    boolean dynamic = true;
    boolean imageless;

    /** If set, a second subpass reads colour 0 as an input attachment and draws to colour 1; this changes their dependency. */
    Consumer<VkSubpassDependency> secondSubpass;

    private long renderPass;
    private long framebuffer;

    TestPass(Gpu gpu, int size) {
        this.gpu = gpu;
        this.size = size;
        this.area = rectangle(gpu, 0, 0, size, size);
    }

    static VkRect2D rectangle(Gpu gpu, int x, int y, int width, int height) {
        VkRect2D rectangle = VkRect2D.calloc(gpu.stack);
        rectangle.offset().set(x, y);
        rectangle.extent().set(width, height);
        return rectangle;
    }

    /** Adds an attachment, with the layers and samples that the pass has now. It is cleared to zero unless that is changed. */
    Target add(int format, int loadOp) {
        boolean color = Format.byNumber(format).isColor();
        Target target = target(
                format,
                samples,
                loadOp,
                samples > 1 && color ? target(format, 1, VK_ATTACHMENT_LOAD_OP_LOAD, null) : null);
        if (color) {
            colors.add(target);
        } else {
            depthStencil = target;
        }
        return target;
    }

    private Target target(int format, int count, int loadOp, Target resolved) {
        int usage = Format.byNumber(format).isColor()
                ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT
                : VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
        TestImage image = TestImage.of(
                gpu,
                format,
                ImageShape.of(size, size).withLayers(layers).withSamples(count),
                usage | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT,
                0);
        return new Target(
                image,
                image.view(layers > 1 ? VK_IMAGE_VIEW_TYPE_2D_ARRAY : VK_IMAGE_VIEW_TYPE_2D),
                loadOp,
                VkClearValue.calloc(gpu.stack),
                resolved);
    }

    int colorsOf(int subpass) {
        return secondSubpass == null ? colors.size() : 1;
    }

    private int formatWith(Channel aspect) {
        return depthStencil != null && depthStencil.image.format().has(aspect)
                ? depthStencil.image.number()
                : VK_FORMAT_UNDEFINED;
    }

    /** Makes a pipeline one for this pass. */
    void describe(VkGraphicsPipelineCreateInfo info, int subpass) {
        if (!dynamic) {
            info.renderPass(renderPass()).subpass(subpass);
            return;
        }
        info.pNext(VkPipelineRenderingCreateInfo.calloc(gpu.stack)
                .sType$Default()
                .viewMask(viewMask)
                .pColorAttachmentFormats(gpu.stack.ints(
                        colors.stream().mapToInt(color -> color.image.number()).toArray()))
                .depthAttachmentFormat(formatWith(Channel.DEPTH))
                .stencilAttachmentFormat(formatWith(Channel.STENCIL)));
    }

    /** Returns the colours, what they are resolved to, and depth and stencil. */
    List<Target> all() {
        return Stream.of(colors.stream(), colors.stream().map(Target::resolved), Stream.of(depthStencil))
                .flatMap(targets -> targets)
                .filter(Objects::nonNull)
                .toList();
    }

    private VkAttachmentReference.Buffer references(int first, int count) {
        VkAttachmentReference.Buffer references = VkAttachmentReference.calloc(count, gpu.stack);
        for (int n = 0; n < count; n++) {
            references.get(n).set(first + n, VK_IMAGE_LAYOUT_GENERAL);
        }
        return references;
    }

    long renderPass() {
        if (renderPass != VK_NULL_HANDLE) {
            return renderPass;
        }
        VkAttachmentDescription.Buffer attachments = VkAttachmentDescription.calloc(all().size(), gpu.stack);
        for (Target each : all()) {
            attachments
                    .get()
                    .set(
                            0,
                            each.image.number(),
                            each.image.shape().samples(),
                            each.loadOp,
                            VK_ATTACHMENT_STORE_OP_STORE,
                            each.loadOp,
                            VK_ATTACHMENT_STORE_OP_STORE,
                            VK_IMAGE_LAYOUT_GENERAL,
                            VK_IMAGE_LAYOUT_GENERAL);
        }
        VkSubpassDescription.Buffer subpasses = VkSubpassDescription.calloc(secondSubpass == null ? 1 : 2, gpu.stack);
        subpasses
                .get(0)
                .colorAttachmentCount(colorsOf(0))
                .pColorAttachments(references(0, colorsOf(0)))
                .pResolveAttachments(samples > 1 ? references(colors.size(), colors.size()) : null)
                .pDepthStencilAttachment(
                        depthStencil == null
                                ? null
                                : references(all().size() - 1, 1).get(0));
        VkRenderPassCreateInfo info = VkRenderPassCreateInfo.calloc(gpu.stack)
                .sType$Default()
                .pAttachments(attachments.flip())
                .pSubpasses(subpasses);
        if (secondSubpass != null) {
            subpasses
                    .get(1)
                    .pInputAttachments(references(0, 1))
                    .colorAttachmentCount(1)
                    .pColorAttachments(references(1, 1));
            info.pDependencies(VkSubpassDependency.calloc(1, gpu.stack));
            secondSubpass.accept(info.pDependencies()
                    .get(0)
                    .set(
                            0,
                            1,
                            VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                            VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
                            VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
                            VK_ACCESS_INPUT_ATTACHMENT_READ_BIT,
                            VK_DEPENDENCY_BY_REGION_BIT));
        }
        if (viewMask != 0) {
            int[] masks = new int[subpasses.capacity()];
            Arrays.fill(masks, viewMask);
            info.pNext(VkRenderPassMultiviewCreateInfo.calloc(gpu.stack)
                    .sType$Default()
                    .pViewMasks(gpu.stack.ints(masks)));
        }
        renderPass = gpu.create(VK10::vkCreateRenderPass, info);
        return renderPass;
    }

    private LongBuffer views() {
        return gpu.stack.longs(all().stream().mapToLong(Target::view).toArray());
    }

    long framebuffer() {
        if (framebuffer == VK_NULL_HANDLE) {
            VkFramebufferCreateInfo info = VkFramebufferCreateInfo.calloc(gpu.stack)
                    .sType$Default()
                    .renderPass(renderPass())
                    .pAttachments(views())
                    .width(size)
                    .height(size)
                    .layers(viewMask == 0 ? layers : 1);
            framebuffer = gpu.create(VK10::vkCreateFramebuffer, imageless ? withoutImages(info) : info);
        }
        return framebuffer;
    }

    private VkFramebufferCreateInfo withoutImages(VkFramebufferCreateInfo info) {
        VkFramebufferAttachmentImageInfo.Buffer images =
                VkFramebufferAttachmentImageInfo.calloc(all().size(), gpu.stack);
        all().forEach(each -> images.get()
                .sType$Default()
                .width(size)
                .height(size)
                .layerCount(layers)
                .pViewFormats(gpu.stack.ints(each.image.number())));
        return info.flags(VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT)
                .pNext(VkFramebufferAttachmentsCreateInfo.calloc(gpu.stack)
                        .sType$Default()
                        .pAttachmentImageInfos(images.flip()));
    }

    TestPass begin() {
        return begin(false);
    }

    /** With {@code secondaries}, what the pass holds must come from secondary command buffers. */
    TestPass begin(boolean secondaries) {
        if (dynamic) {
            vkCmdBeginRendering(
                    gpu.cmd,
                    renderingInfo().flags(secondaries ? VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT : 0));
            return this;
        }
        VkClearValue.Buffer clears = VkClearValue.calloc(all().size(), gpu.stack);
        all().forEach(each -> clears.put(each.clear));
        VkRenderPassBeginInfo info = VkRenderPassBeginInfo.calloc(gpu.stack)
                .sType$Default()
                .renderPass(renderPass())
                .framebuffer(framebuffer())
                .renderArea(area)
                .pClearValues(clears.flip());
        if (imageless) {
            info.pNext(VkRenderPassAttachmentBeginInfo.calloc(gpu.stack)
                    .sType$Default()
                    .pAttachments(views()));
        }
        vkCmdBeginRenderPass(
                gpu.cmd,
                info,
                secondaries ? VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS : VK_SUBPASS_CONTENTS_INLINE);
        return this;
    }

    VkRenderingInfo renderingInfo() {
        VkRenderingAttachmentInfo.Buffer attachments = VkRenderingAttachmentInfo.calloc(colors.size(), gpu.stack);
        colors.forEach(color -> attachments.put(attachment(color)));
        return VkRenderingInfo.calloc(gpu.stack)
                .sType$Default()
                .renderArea(area)
                .layerCount(layers)
                .viewMask(viewMask)
                .pColorAttachments(attachments.flip())
                .pDepthAttachment(formatWith(Channel.DEPTH) == 0 ? null : attachment(depthStencil))
                .pStencilAttachment(formatWith(Channel.STENCIL) == 0 ? null : attachment(depthStencil));
    }

    private VkRenderingAttachmentInfo attachment(Target target) {
        VkRenderingAttachmentInfo info = VkRenderingAttachmentInfo.calloc(gpu.stack)
                .sType$Default()
                .imageView(target.view)
                .imageLayout(VK_IMAGE_LAYOUT_GENERAL)
                .loadOp(target.loadOp)
                .clearValue(target.clear);
        return target.resolved == null
                ? info
                : info.resolveMode(VK_RESOLVE_MODE_AVERAGE_BIT)
                        .resolveImageView(target.resolved.view)
                        .resolveImageLayout(VK_IMAGE_LAYOUT_GENERAL);
    }

    void end() {
        if (dynamic) {
            vkCmdEndRendering(gpu.cmd);
        } else {
            vkCmdEndRenderPass(gpu.cmd);
        }
    }
}

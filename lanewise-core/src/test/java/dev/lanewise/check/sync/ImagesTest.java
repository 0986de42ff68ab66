package dev.lanewise.check.sync;

import static dev.lanewise.check.sync.AccessType.*;
import static dev.lanewise.check.sync.Barrier.Transition.DISCARDS_CONTENTS;
import static dev.lanewise.check.sync.Barrier.Transition.KEEPS_CONTENTS;
import static dev.lanewise.check.sync.Commands.barrier;
import static dev.lanewise.check.sync.Commands.execution;
import static dev.lanewise.check.sync.Commands.pair;
import static dev.lanewise.check.sync.RenderPass.EXTERNAL;
import static dev.lanewise.check.sync.SignalCounter.BINARY;
import static dev.lanewise.check.sync.Stage.*;

import dev.lanewise.check.sync.RenderPass.Attachment;
import dev.lanewise.check.sync.RenderPass.Op;
import dev.lanewise.check.sync.RenderPass.Reference;
import dev.lanewise.check.sync.RenderPass.Subpass;
import dev.lanewise.check.sync.RenderPass.SubpassDependency;
import dev.lanewise.image.Channel;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.report.Location;
import dev.lanewise.transfer.Region;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Subresources, layout transitions, render passes and presentation. */
class ImagesTest {
    private static final int UNDEFINED = 0;
    private static final int GENERAL = 1;
    private static final int COLOR_OPTIMAL = 2;
    private static final int DEPTH_OPTIMAL = 3;
    private static final int READ_ONLY = 5;

    private static final Image MIPS =
            image("R8G8B8A8_UNORM", ImageShape.of(8, 8).withLevels(3).withLayers(2));
    private static final Image BOTH = image("D24_UNORM_S8_UINT", ImageShape.of(8, 8));
    private static final MemoryRegion COLOR = whole("color", image("R8G8B8A8_UNORM", ImageShape.of(8, 8)));
    private static final MemoryRegion OTHER = whole("other", image("R8G8B8A8_UNORM", ImageShape.of(8, 8)));
    private static final MemoryRegion DEPTH = whole("depth", image("D32_SFLOAT", ImageShape.of(8, 8)));

    private static final Barrier TO_SAMPLING =
            barrier(COLOR_ATTACHMENT_OUTPUT, COLOR_ATTACHMENT_WRITE, FRAGMENT_SHADER, SHADER_READ);
    private static final Barrier TO_INPUT =
            barrier(COLOR_ATTACHMENT_OUTPUT, COLOR_ATTACHMENT_WRITE, FRAGMENT_SHADER, INPUT_ATTACHMENT_READ);

    private static Image image(String format, ImageShape shape) {
        return Image.create(Format.of(format), shape, Location.of("test"));
    }

    private static MemoryRegion whole(String name, Image image) {
        return MemoryRegion.of(name, ImageView.of(image));
    }

    private static MemoryRegion mip(int level, int layer) {
        return MemoryRegion.of("mips", new ImageView(MIPS, MIPS.format(), level, 1, layer, 1));
    }

    private static MemoryRegion aspect(Channel channel) {
        return MemoryRegion.of(
                "both", ImageView.of(BOTH).withFormat(BOTH.format().aspect(channel)));
    }

    private static void sample(Commands c, MemoryRegion image) {
        c.access(FRAGMENT_SHADER, SHADER_SAMPLED_READ, image);
    }

    private static RenderPassInstance begin(Commands c, RenderPass pass) {
        return new RenderPassInstance(
                c.tracker,
                pass,
                new RenderPassInstance.Contents() {
                    @Override
                    public void written(MemoryRegion region) {}

                    @Override
                    public void discarded(MemoryRegion region, QueueCommand by) {}
                },
                c.next());
    }

    /** Draws twice to one attachment, in a render pass of one subpass. */
    private static void render(
            Commands c, MemoryRegion target, Op load, int initial, int during, int last, SubpassDependency... around) {
        RenderPassInstance pass = begin(
                c,
                new RenderPass(
                        List.of(new Attachment(target, target, load, Op.KEEP, initial, last)),
                        List.of(new Subpass(List.of(new Reference(0, during)), List.of(), List.of())),
                        List.of(around)));
        pass.write(c.next(), target);
        pass.write(c.next(), target);
        pass.end(c.next());
    }

    private static void render(Commands c, MemoryRegion target, Op load, SubpassDependency... around) {
        render(c, target, load, GENERAL, GENERAL, GENERAL, around);
    }

    private static SubpassDependency before(Barrier barrier) {
        return new SubpassDependency(EXTERNAL, 0, barrier);
    }

    private static SubpassDependency after(Barrier barrier) {
        return new SubpassDependency(0, EXTERNAL, barrier);
    }

    @TestFactory
    List<DynamicTest> subresources() {
        Barrier blits = barrier(TRANSFER, TRANSFER_WRITE, TRANSFER, TRANSFER_READ);
        return List.of(
                pair("a barrier on the wrong level", "in layer 1 at level 1 of mips", (c, fixed) -> {
                    c.access(BLIT, TRANSFER_WRITE, mip(1, 1));
                    c.sync(blits.on(mip(fixed ? 1 : 0, 1), KEEPS_CONTENTS));
                    c.access(BLIT, TRANSFER_READ, mip(1, 1));
                }),
                pair("layers are apart", "write after write", (c, fixed) -> {
                    c.access(COPY, TRANSFER_WRITE, mip(0, 0));
                    c.access(COPY, TRANSFER_WRITE, mip(0, fixed ? 1 : 0));
                }),
                pair("tiles of an atlas are apart", "texel (3,2) and others", (c, fixed) -> {
                    ImageView view = ImageView.of(MIPS);
                    c.access(COPY, TRANSFER_WRITE, MemoryRegion.of("mips", Region.of(view, 0, 0, 4, 8, 0, 1)));
                    c.access(
                            COPY,
                            TRANSFER_WRITE,
                            MemoryRegion.of("mips", Region.of(view, fixed ? 4 : 3, 2, 4, 4, 0, 1)));
                }),
                pair("depth and stencil are apart", "the stencil of texel (0,0)", (c, fixed) -> {
                    c.access(CLEAR, TRANSFER_WRITE, whole("both", BOTH));
                    c.sync(blits.on(aspect(Channel.DEPTH)));
                    c.access(COPY, TRANSFER_READ, aspect(fixed ? Channel.DEPTH : Channel.STENCIL));
                }));
    }

    @TestFactory
    List<DynamicTest> transitions() {
        return List.of(
                pair(
                        "a transition writes, so reads must end",
                        "the layout transition of command 2 writes",
                        (c, fixed) -> {
                            sample(c, COLOR);
                            c.sync(barrier(fixed ? FRAGMENT_SHADER : TOP_OF_PIPE, null, TRANSFER, TRANSFER_WRITE)
                                    .on(COLOR, DISCARDS_CONTENTS));
                            c.access(COPY, TRANSFER_WRITE, COLOR);
                        }),
                pair("writes must be available to it", "its srcAccessMask, NONE, lacks TRANSFER_WRITE", (c, fixed) -> {
                    c.access(COPY, TRANSFER_WRITE, COLOR);
                    c.sync(barrier(TRANSFER, fixed ? TRANSFER_WRITE : null, FRAGMENT_SHADER, SHADER_READ)
                            .on(COLOR, KEEPS_CONTENTS));
                    sample(c, COLOR);
                }),
                pair("it is visible to its second scope alone", "dstStageMask = COMPUTE_SHADER", (c, fixed) -> {
                    c.sync(barrier(TOP_OF_PIPE, null, fixed ? COMPUTE_SHADER : FRAGMENT_SHADER, SHADER_WRITE)
                            .on(COLOR, DISCARDS_CONTENTS));
                    c.write(COLOR);
                }),
                pair("it is available without a flag", "has no stage that waits for", (c, fixed) -> {
                    c.sync(execution(TOP_OF_PIPE, TRANSFER).on(COLOR, KEEPS_CONTENTS));
                    c.sync(fixed ? TRANSFER : COMPUTE_SHADER, null, FRAGMENT_SHADER, SHADER_READ);
                    sample(c, COLOR);
                }),
                pair("a queue's transitions are in order", "across queue 0 and queue 1", (c, fixed) -> {
                    c.sync(execution(NONE, NONE).on(COLOR, DISCARDS_CONTENTS));
                    c.submit(fixed ? c.first : c.second);
                    c.sync(execution(NONE, NONE).on(COLOR, KEEPS_CONTENTS));
                }),
                pair("a fence comes after it", "read after write", (c, fixed) -> {
                    c.sync(execution(NONE, NONE).on(COLOR, KEEPS_CONTENTS));
                    c.submit(c.first, () -> c.host.sawIdle(fixed ? c.first : c.second));
                    sample(c, COLOR);
                }));
    }

    @TestFactory
    List<DynamicTest> renderPasses() {
        return List.of(
                pair("render, then sample", "the store operation of command 4 wrote", (c, fixed) -> {
                    render(c, COLOR, Op.CLEAR);
                    c.sync(fixed ? TO_SAMPLING : barrier(FRAGMENT_SHADER, SHADER_WRITE, FRAGMENT_SHADER, SHADER_READ));
                    sample(c, COLOR);
                }),
                pair("the final transition", "of the transition dstStageMask = FRAGMENT_SHADER", (c, fixed) -> {
                    SubpassDependency[] around =
                            fixed ? new SubpassDependency[] {after(TO_SAMPLING)} : new SubpassDependency[0];
                    render(c, COLOR, Op.CLEAR, UNDEFINED, COLOR_OPTIMAL, READ_ONLY, around);
                    sample(c, COLOR);
                }),
                pair("sample, then render again", "write after read", (c, fixed) -> {
                    sample(c, COLOR);
                    Barrier wait = barrier(
                            fixed ? FRAGMENT_SHADER : VERTEX_SHADER,
                            null,
                            COLOR_ATTACHMENT_OUTPUT,
                            COLOR_ATTACHMENT_WRITE);
                    render(c, COLOR, Op.CLEAR, READ_ONLY, COLOR_OPTIMAL, READ_ONLY, before(wait));
                }),
                pair("rasterization order ends with the render pass", "the load operation of command", (c, fixed) -> {
                    render(c, COLOR, Op.CLEAR);
                    c.sync(
                            COLOR_ATTACHMENT_OUTPUT,
                            COLOR_ATTACHMENT_WRITE,
                            COLOR_ATTACHMENT_OUTPUT,
                            fixed ? COLOR_ATTACHMENT_READ : COLOR_ATTACHMENT_WRITE);
                    render(c, COLOR, Op.KEEP);
                }),
                pair("one depth buffer for two frames", "lacks LATE_FRAGMENT_TESTS", (c, fixed) -> {
                    Barrier frames = barrier(
                            fixed ? LATE_FRAGMENT_TESTS : EARLY_FRAGMENT_TESTS,
                            DEPTH_STENCIL_ATTACHMENT_WRITE,
                            EARLY_FRAGMENT_TESTS,
                            DEPTH_STENCIL_ATTACHMENT_WRITE);
                    render(c, DEPTH, Op.CLEAR, UNDEFINED, DEPTH_OPTIMAL, DEPTH_OPTIMAL, before(frames));
                    render(c, DEPTH, Op.CLEAR, UNDEFINED, DEPTH_OPTIMAL, DEPTH_OPTIMAL, before(frames));
                }),
                pair(
                        "an input attachment",
                        "no dependency orders them across subpasses",
                        (c, fixed) -> deferred(
                                c, GENERAL, fixed ? List.of(new SubpassDependency(0, 1, TO_INPUT)) : List.of())),
                pair(
                        "a transition between subpasses",
                        "its srcAccessMask, NONE",
                        (c, fixed) -> deferred(
                                c,
                                READ_ONLY,
                                List.of(new SubpassDependency(
                                        0,
                                        1,
                                        fixed
                                                ? TO_INPUT
                                                : barrier(
                                                        COLOR_ATTACHMENT_OUTPUT,
                                                        null,
                                                        FRAGMENT_SHADER,
                                                        INPUT_ATTACHMENT_READ))))),
                pair("an external dependency reaches one subpass", "it leads to", (c, fixed) -> {
                    c.write(Commands.A);
                    Barrier ready = barrier(COMPUTE_SHADER, SHADER_WRITE, FRAGMENT_SHADER, SHADER_READ);
                    deferred(
                            c,
                            GENERAL,
                            List.of(
                                    new SubpassDependency(0, 1, TO_INPUT),
                                    new SubpassDependency(EXTERNAL, fixed ? 1 : 0, ready)));
                }),
                pair("a resolve writes at the colour output", "the resolve of", (c, fixed) -> {
                    RenderPassInstance pass = begin(
                            c,
                            new RenderPass(
                                    List.of(
                                            new Attachment(COLOR, COLOR, Op.CLEAR, Op.DONT_CARE, GENERAL, GENERAL),
                                            new Attachment(OTHER, OTHER, Op.DONT_CARE, Op.KEEP, GENERAL, GENERAL)),
                                    List.of(new Subpass(
                                            List.of(new Reference(0, GENERAL)),
                                            List.of(),
                                            List.of(new Reference(1, GENERAL)))),
                                    List.of()));
                    pass.end(c.next());
                    c.sync(fixed ? TO_SAMPLING : barrier(RESOLVE, TRANSFER_WRITE, FRAGMENT_SHADER, SHADER_READ));
                    sample(c, OTHER);
                }));
    }

    /** The second subpass reads what the first has drawn, and a buffer. */
    private static void deferred(Commands c, int inputLayout, List<SubpassDependency> dependencies) {
        RenderPassInstance pass = begin(
                c,
                new RenderPass(
                        List.of(
                                new Attachment(COLOR, COLOR, Op.CLEAR, Op.DONT_CARE, GENERAL, inputLayout),
                                new Attachment(OTHER, OTHER, Op.CLEAR, Op.KEEP, GENERAL, GENERAL)),
                        List.of(
                                new Subpass(List.of(new Reference(0, GENERAL)), List.of(), List.of()),
                                new Subpass(
                                        List.of(new Reference(1, GENERAL)),
                                        List.of(new Reference(0, inputLayout)),
                                        List.of())),
                        dependencies));
        pass.write(c.next(), COLOR);
        pass.nextSubpass(c.next());
        c.access(FRAGMENT_SHADER, INPUT_ATTACHMENT_READ, COLOR);
        c.access(FRAGMENT_SHADER, SHADER_STORAGE_READ, Commands.A);
        pass.write(c.next(), OTHER);
        pass.end(c.next());
    }

    @TestFactory
    List<DynamicTest> presentation() {
        return List.of(
                pair(
                        "presenting without a semaphore",
                        "make vkQueuePresentKHR wait for it",
                        (c, fixed) -> frame(c, COLOR_ATTACHMENT_OUTPUT, fixed)),
                pair(
                        "the first transition must wait for the acquire",
                        "its srcStageMask, TOP_OF_PIPE, has no stage that waits",
                        (c, fixed) -> {
                            frame(c, COLOR_ATTACHMENT_OUTPUT, true);
                            frame(c, fixed ? COLOR_ATTACHMENT_OUTPUT : TOP_OF_PIPE, true);
                        }));
    }

    private static void frame(Commands c, Stage source, boolean presentWaits) {
        SignalCounter acquired = new SignalCounter();
        SignalCounter rendered = new SignalCounter();
        c.submit(c.first, () -> {
            c.host.sawIdle(c.first);
            c.host.acquire(COLOR, acquired);
        });
        c.await(acquired, BINARY, COLOR_ATTACHMENT_OUTPUT);
        render(
                c,
                COLOR,
                Op.CLEAR,
                UNDEFINED,
                COLOR_OPTIMAL,
                GENERAL,
                before(barrier(source, null, COLOR_ATTACHMENT_OUTPUT, COLOR_ATTACHMENT_WRITE)));
        c.signal(rendered, BINARY);
        c.submit(c.first);
        if (presentWaits) {
            c.await(rendered, BINARY, NONE);
        }
        c.access(NONE, PRESENTATION, COLOR);
    }
}

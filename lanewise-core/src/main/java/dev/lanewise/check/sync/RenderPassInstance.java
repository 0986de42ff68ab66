package dev.lanewise.check.sync;

import static dev.lanewise.check.sync.RenderPass.EXTERNAL;

import dev.lanewise.check.sync.RenderPass.Attachment;
import dev.lanewise.check.sync.RenderPass.Op;
import dev.lanewise.check.sync.RenderPass.Reference;
import dev.lanewise.check.sync.RenderPass.Subpass;
import dev.lanewise.check.sync.RenderPass.SubpassDependency;
import dev.lanewise.check.sync.SyncTracker.LayoutTransition;
import dev.lanewise.image.Image;
import java.util.ArrayList;
import java.util.List;

/** Takes a render pass through its dependencies, layout transitions, and load, resolve and store operations. */
public final class RenderPassInstance {
    /** Is told what becomes of the attachments' contents. */
    public interface Contents {
        void written(MemoryRegion region);

        void discarded(MemoryRegion region, QueueCommand by);
    }

    private static final long ATTACHMENT_WRITES =
            AccessType.mask(AccessType.COLOR_ATTACHMENT_WRITE, AccessType.DEPTH_STENCIL_ATTACHMENT_WRITE);

    private static final long ATTACHMENT_READS = AccessType.mask(
            AccessType.INPUT_ATTACHMENT_READ,
            AccessType.COLOR_ATTACHMENT_READ,
            AccessType.DEPTH_STENCIL_ATTACHMENT_READ);

    /** What the specification puts around a first or a last transition that has no external dependency. */
    private static final Barrier IMPLICIT_BEFORE =
            new Barrier(0, 0, Stage.ALL_COMMANDS.bit(), ATTACHMENT_READS | ATTACHMENT_WRITES);

    private static final Barrier IMPLICIT_AFTER = new Barrier(Stage.ALL_COMMANDS.bit(), ATTACHMENT_WRITES, 0, 0);

    private final SyncTracker tracker;
    private final RenderPass pass;
    private final Contents contents;
    private final QueueCommand begun;
    private final List<Timeline> subpasses = new ArrayList<>();
    private final int[] layouts;

    /** Which attachments the current subpass has written. */
    private final boolean[] written;

    /** Begins the render pass and its first subpass. */
    public RenderPassInstance(SyncTracker tracker, RenderPass pass, Contents contents, QueueCommand command) {
        this.tracker = tracker;
        this.pass = pass;
        this.contents = contents;
        this.begun = command;
        this.layouts =
                pass.attachments().stream().mapToInt(Attachment::initialLayout).toArray();
        this.written = new boolean[layouts.length];
        beginSubpass(command);
    }

    public void nextSubpass(QueueCommand command) {
        endSubpass(command);
        beginSubpass(command);
    }

    /** Checks a write to an attachment by a draw or by {@code vkCmdClearAttachments}. */
    public void write(QueueCommand command, MemoryRegion region) {
        tracker.access(access(command, region, Stage.FRAGMENT_TESTS, true));
        for (int n = 0; n < written.length; n++) {
            written[n] |= pass.attachments().get(n).area().bytes().overlaps(region.bytes());
        }
    }

    public void end(QueueCommand command) {
        endSubpass(command);
        tracker.leaveSubpass();
        List<Dependency> leaving = dependenciesTo(EXTERNAL, command);
        List<LayoutTransition> transitions = new ArrayList<>();
        for (int n = 0; n < layouts.length; n++) {
            Attachment attachment = pass.attachments().get(n);
            int last = lastUse(n);
            if (last >= 0 && last < subpasses.size() && layouts[n] != attachment.finalLayout()) {
                List<Dependency> around = new ArrayList<>(leaving);
                if (!hasDependency(last, EXTERNAL)) {
                    around.add(implicit(IMPLICIT_AFTER, subpasses.get(last), command));
                }
                transitions.add(new LayoutTransition(attachment.subresources(), around));
            }
        }
        tracker.depend(command, leaving, transitions);
        tracker.join(subpasses);
    }

    private void beginSubpass(QueueCommand command) {
        int index = subpasses.size();
        subpasses.add(tracker.beginSubpass("subpass " + index));
        Subpass subpass = pass.subpasses().get(index);
        List<Dependency> arriving = dependenciesTo(index, command);
        List<LayoutTransition> transitions = new ArrayList<>();
        List<MemoryRegion> discarded = new ArrayList<>();
        for (Reference reference : subpass.all()) {
            int n = reference.attachment();
            MemoryRegion subresources = pass.attachments().get(n).subresources();
            Barrier.Transition change = Barrier.Transition.of(layouts[n], reference.layout());
            layouts[n] = reference.layout();
            if (change != Barrier.Transition.NONE) {
                List<Dependency> around = new ArrayList<>(arriving);
                if (firstUse(n) == index && !hasDependency(EXTERNAL, index)) {
                    around.add(implicit(IMPLICIT_BEFORE, subpasses.getLast().queue(), command));
                }
                transitions.add(new LayoutTransition(subresources, around));
            }
            if (change == Barrier.Transition.DISCARDS_CONTENTS) {
                discarded.add(subresources);
            }
        }
        tracker.depend(command, arriving, transitions);
        discard(discarded, command.step("the transition from UNDEFINED"));
        load(subpass, index, command);
    }

    /** An attachment that is first an input or a resolve's target is checked by that access, not by its load. */
    private void load(Subpass subpass, int index, QueueCommand command) {
        List<MemoryRegion> discarded = new ArrayList<>();
        List<MemoryRegion> cleared = new ArrayList<>();
        for (int n = 0; n < layouts.length; n++) {
            Attachment attachment = pass.attachments().get(n);
            Op load = firstUse(n) == index ? attachment.load() : Op.NONE;
            written[n] = false;
            if (load != Op.NONE && Subpass.has(subpass.rendered(), n)) {
                QueueCommand step = command.step("the load operation");
                tracker.load(access(step, attachment.area(), Stage.EARLY_FRAGMENT_TESTS, load != Op.KEEP));
                written[n] = load != Op.KEEP;
            }
            if (load == Op.CLEAR || load == Op.DONT_CARE) {
                (load == Op.CLEAR ? cleared : discarded).add(attachment.area());
            }
        }
        discard(discarded, command.step("the DONT_CARE load operation"));
        cleared.forEach(contents::written);
    }

    /** Resolves and stores come after all that the subpass did to their attachments, and are seen as its last writes. */
    private void endSubpass(QueueCommand command) {
        int index = subpasses.size() - 1;
        for (Reference reference : pass.subpasses().get(index).resolved()) {
            MemoryRegion area = pass.attachments().get(reference.attachment()).area();
            tracker.access(new Access(
                    command.step("the resolve"),
                    Stage.COLOR_ATTACHMENT_OUTPUT,
                    AccessType.COLOR_ATTACHMENT_WRITE,
                    area));
            contents.written(area);
        }
        List<MemoryRegion> discarded = new ArrayList<>();
        for (int n = 0; n < layouts.length; n++) {
            Attachment attachment = pass.attachments().get(n);
            Op store = lastUse(n) == index ? attachment.store() : Op.NONE;
            if (written[n]) {
                QueueCommand step =
                        store == Op.NONE ? begun.step("subpass " + index) : command.step("the store operation");
                Stage stage = store == Op.NONE ? Stage.FRAGMENT_TESTS : Stage.LATE_FRAGMENT_TESTS;
                tracker.record(access(step, attachment.area(), stage, true), Reach.SUBMITTED);
            }
            if (store == Op.DONT_CARE) {
                discarded.add(attachment.area());
            }
        }
        discard(discarded, command.step("the DONT_CARE store operation"));
    }

    /** Tells of an image's depth and stencil together, since they share their texels. */
    private void discard(List<MemoryRegion> regions, QueueCommand by) {
        List<MemoryRegion> rest = new ArrayList<>(regions);
        while (!rest.isEmpty()) {
            MemoryRegion first = rest.getFirst();
            List<MemoryRegion> aspects =
                    rest.stream().filter(each -> each.base() == first.base()).toList();
            rest.removeAll(aspects);
            contents.discarded(
                    first.with(ByteRanges.union(
                            aspects.stream().map(MemoryRegion::bytes).toList())),
                    by);
        }
    }

    private static Access access(QueueCommand command, MemoryRegion region, Stage depthStage, boolean writes) {
        Image image = region.image();
        if (image == null || image.format().isColor()) {
            AccessType type = writes ? AccessType.COLOR_ATTACHMENT_WRITE : AccessType.COLOR_ATTACHMENT_READ;
            return new Access(command, Stage.COLOR_ATTACHMENT_OUTPUT, type, region);
        }
        AccessType type = writes ? AccessType.DEPTH_STENCIL_ATTACHMENT_WRITE : AccessType.DEPTH_STENCIL_ATTACHMENT_READ;
        return new Access(command, depthStage, type, region);
    }

    /** A subpass's dependency on itself only allows barriers in it. */
    private List<Dependency> dependenciesTo(int index, QueueCommand command) {
        List<Dependency> dependencies = new ArrayList<>();
        for (int n = 0; n < pass.dependencies().size(); n++) {
            SubpassDependency each = pass.dependencies().get(n);
            int source = each.srcSubpass();
            if (each.dstSubpass() == index && source != index && source >= EXTERNAL && source < subpasses.size()) {
                Timeline from = source == EXTERNAL ? subpasses.getFirst().queue() : subpasses.get(source);
                dependencies.add(
                        tracker.subpassDependency(command.step("subpass dependency " + n), each.barrier(), from));
            }
        }
        return dependencies;
    }

    private Dependency implicit(Barrier barrier, Timeline from, QueueCommand command) {
        return tracker.subpassDependency(command.step("the implicit external dependency"), barrier, from);
    }

    private boolean hasDependency(int source, int destination) {
        return pass.dependencies().stream()
                .anyMatch(each -> each.srcSubpass() == source && each.dstSubpass() == destination);
    }

    private int firstUse(int attachment) {
        for (int n = 0; n < pass.subpasses().size(); n++) {
            if (pass.subpasses().get(n).uses(attachment)) {
                return n;
            }
        }
        return -1;
    }

    private int lastUse(int attachment) {
        int n = pass.subpasses().size() - 1;
        while (n >= 0 && !pass.subpasses().get(n).uses(attachment)) {
            n--;
        }
        return n;
    }
}

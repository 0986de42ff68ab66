package dev.lanewise.check.sync;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Words hazards: both commands, the dependency that came closest, and the masks that would mend it. */
final class HazardReports {
    /** The closest dependency is sought among this many of the latest. */
    private static final int MOST_CANDIDATES = 1024;

    private static final long ANY_ACCESS = AccessType.mask(AccessType.MEMORY_READ, AccessType.MEMORY_WRITE);

    private final Consumer<Finding> findings;
    private final Deque<NearMiss> candidates = new ArrayDeque<>();

    HazardReports(Consumer<Finding> findings) {
        this.findings = findings;
    }

    void passed(QueueCommand command, Barrier barrier, Timeline from, Timeline to, long time) {
        NearMiss.Sort sort = from == to ? NearMiss.Sort.BARRIER : NearMiss.Sort.SUBPASS_DEPENDENCY;
        add(new NearMiss(sort, command, barrier, from, to, time, time));
    }

    void waited(QueueCommand command, Barrier barrier, EventState event, Timeline timeline, long time) {
        // The wait's own source mask may name more than was signalled.
        long narrower = (Stage.named(barrier.srcStageMask()) & ~Stage.orEarlier(event.stageMask)) == 0
                ? barrier.srcStageMask()
                : event.stageMask;
        Barrier seen = new Barrier(
                narrower,
                barrier.srcAccessMask(),
                barrier.dstStageMask(),
                barrier.dstAccessMask(),
                barrier.region(),
                barrier.transition());
        add(new NearMiss(NearMiss.Sort.EVENT, command, seen, timeline, timeline, event.time, time));
    }

    void waited(
            QueueCommand command, SignalCounter.@Nullable Signal signal, long stageMask, Timeline queue, long time) {
        if (signal != null) {
            Barrier barrier = new Barrier(signal.stageMask(), ANY_ACCESS, stageMask, ANY_ACCESS);
            add(new NearMiss(NearMiss.Sort.SEMAPHORE, command, barrier, signal.queue(), queue, signal.time(), time));
        }
    }

    private void add(NearMiss candidate) {
        candidates.addLast(candidate);
        if (candidates.size() > MOST_CANDIDATES) {
            candidates.removeFirst();
        }
    }

    /** Reports a conflict. {@code around} holds the dependencies of a second access that is a layout transition. */
    void report(Entry earlier, Access second, ByteRanges bytes, List<Dependency> around, Timeline timeline) {
        Access first = earlier.access;
        List<Location> firstLines = lines(first, bytes);
        List<Location> secondLines = lines(second, bytes);
        String message = title(first, second) + ": " + second.command() + " " + verb(second) + " "
                + second.region().describe(bytes) + ", which " + first.command() + " " + pastVerb(first) + ", and "
                + shortfall(earlier, second, around, timeline);
        boolean own = secondLines.getFirst().line() > 0 || firstLines.getFirst().line() == 0;
        Finding finding = Finding.error(Kind.MISSING_BARRIER, (own ? secondLines : firstLines).getFirst(), message);
        finding = withLines(finding, first, firstLines, bytes, !own);
        finding = withLines(finding, second, secondLines, bytes, own);
        finding = withClosest(finding, earlier, second, bytes, around, timeline);
        findings.accept(finding.withHelp(mend(earlier, second, timeline)));
    }

    private static List<Location> lines(Access access, ByteRanges bytes) {
        List<Location> lines = access.detail().lines(bytes.start());
        return lines.isEmpty() ? List.of(access.command().location()) : lines;
    }

    private static Finding withLines(
            Finding finding, Access access, List<Location> lines, ByteRanges bytes, boolean shown) {
        Finding more = finding;
        if (!shown) {
            String stage = access.stage() == Stage.NONE || access.type() == AccessType.PRESENTATION
                    ? ""
                    : " (" + access.stage() + ", " + access.type() + ")";
            String words = access.command() + " " + verb(access) + " "
                    + access.region().describe(bytes) + stage;
            more = more.withRelated(lines.getFirst(), words);
        }
        for (Location line : lines.subList(1, lines.size())) {
            more = more.withRelated(line, "or " + access.command().name() + " " + verb(access) + " them here");
        }
        return more;
    }

    private static String title(Access first, Access second) {
        return (second.type().writes() ? "write" : "read") + " after "
                + (first.type().writes() ? "write" : "read");
    }

    private static String verb(Access access) {
        return access.type().writes() ? "writes" : "reads";
    }

    private static String pastVerb(Access access) {
        return access.type().writes() ? "wrote" : "read";
    }

    private static String shortfall(Entry earlier, Access second, List<Dependency> around, Timeline timeline) {
        Reach reach = earlier.ordering().reach(timeline);
        boolean ordered = second.stage().in(reach.after())
                || around.stream().anyMatch(each -> earlier.ordering().isWithin(each.from(), each.firstStages()));
        if (ordered) {
            return second.stage().in(reach.available())
                    ? "no dependency makes that write visible to this access"
                    : "no dependency makes that write available";
        }
        Timeline other = earlier.timeline;
        if (other.queue() != timeline.queue()) {
            return "no dependency orders them across " + other.queue() + " and " + timeline.queue();
        }
        boolean subpasses = other != timeline && other.isSubpass() && timeline.isSubpass() && !reach.submitted();
        return "no dependency orders them" + (subpasses ? " across subpasses" : "");
    }

    private Finding withClosest(
            Finding finding,
            Entry earlier,
            Access second,
            ByteRanges bytes,
            List<Dependency> around,
            Timeline timeline) {
        NearMiss closest = null;
        List<String> fewest = List.of();
        for (NearMiss candidate : candidates.reversed()) {
            if (candidate.time() < earlier.time) {
                break;
            }
            boolean own = around.stream().anyMatch(each -> each.barrier().equals(candidate.barrier()));
            List<String> lacks = candidate.lacks(earlier, second, bytes, timeline);
            boolean fits = own || around.isEmpty() || candidate.sort() == NearMiss.Sort.SEMAPHORE;
            if (fits && !lacks.isEmpty() && (closest == null || lacks.size() < fewest.size())) {
                closest = candidate;
                fewest = lacks;
            }
        }
        return closest == null
                ? finding
                : finding.withRelated(
                        Location.of(closest.command().location().file()),
                        closest.command() + " comes closest, but " + String.join(", and ", fewest));
    }

    private static String mend(Entry earlier, Access second, Timeline timeline) {
        Access first = earlier.access;
        if (second.type() == AccessType.PRESENTATION) {
            return "signal a semaphore after the last write to the image, and make vkQueuePresentKHR wait for it";
        }
        String stage = Stage.names(second.stage().portable());
        boolean transition = second.type() == AccessType.LAYOUT_TRANSITION;
        String waiting = transition ? "a stage that is also in the transition's srcStageMask" : stage;
        if (first.type() == AccessType.PRESENTATION) {
            return "wait for the semaphore of vkAcquireNextImageKHR at " + waiting;
        }
        if (earlier.timeline.queue() != timeline.queue()) {
            return "signal a semaphore on " + earlier.timeline.queue() + " after the first command, and wait for it on "
                    + timeline.queue() + " at " + waiting;
        }
        boolean memory = first.type().writes();
        String source = "srcStageMask = " + Stage.names(first.stage().portable())
                + (memory ? ", srcAccessMask = " + AccessType.names(first.type().portable()) : "");
        String destination = "dstStageMask = " + stage
                + (memory
                        ? ", dstAccessMask = " + AccessType.names(second.type().portable())
                        : "");
        if (transition || first.type() == AccessType.LAYOUT_TRANSITION) {
            return "give the barrier or subpass dependency of the transition " + (transition ? source : destination);
        }
        boolean inPass = timeline.isSubpass() && earlier.timeline.isSubpass();
        return "put a " + (inPass ? "subpass dependency or a barrier" : "barrier") + " between them with " + source
                + ", " + destination + (memory ? "" : "; it needs no access masks");
    }
}

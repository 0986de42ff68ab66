package dev.lanewise.check.race;

import static dev.lanewise.check.analysis.Scope.DEVICE;
import static dev.lanewise.check.analysis.Scope.SUBGROUP;
import static dev.lanewise.check.analysis.Scope.WORKGROUP;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGLCompute;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsAcquireMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsAcquireReleaseMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsImageMemoryMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsMakeAvailableMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsMakeVisibleMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsReleaseMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsUniformMemoryMask;
import static org.lwjgl.util.spvc.Spv.SpvScopeDevice;
import static org.lwjgl.util.spvc.Spv.SpvScopeWorkgroup;

import dev.lanewise.check.BatchRun;
import dev.lanewise.check.analysis.MemorySemantics;
import dev.lanewise.check.race.AccessSite.Form;
import dev.lanewise.check.race.LocationOrder.Earlier;
import dev.lanewise.check.race.LocationOrder.Verdict;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Origin;
import org.junit.jupiter.api.Test;

/**
 * Litmus tests, with verdicts from the Vulkan specification's appendix on the memory model. The batch has workgroups of 8
 * lanes in subgroups of 4, so lane 0 has lane 1 in its subgroup, 4 in its workgroup, and 8 and 16 in other workgroups.
 */
class HappensBeforeTest {
    private static final int BUFFERS = SpvMemorySemanticsUniformMemoryMask;
    private static final int IMAGES = SpvMemorySemanticsImageMemoryMask;
    private static final int RELEASE = SpvMemorySemanticsReleaseMask;
    private static final int ACQUIRE = SpvMemorySemanticsAcquireMask;
    private static final int BOTH = SpvMemorySemanticsAcquireReleaseMask;
    private static final int AVAILABLE = SpvMemorySemanticsMakeAvailableMask;
    private static final int VISIBLE = SpvMemorySemanticsMakeVisibleMask;
    private static final Coherence COHERENT = new Coherence(SpvScopeDevice, true, false);
    private static final Coherence IN_WORKGROUP = new Coherence(SpvScopeWorkgroup, true, false);
    private static final Coherence NON_PRIVATE = Coherence.PLAIN;
    private static final Coherence PRIVATE = new Coherence(Coherence.NO_SCOPE, false, false);
    private static final long[] LIVE = {(1L << 24) - 1};
    private static final long[] FIRST_WORKGROUP = {0xFF};
    private static final long[] SECOND_WORKGROUP = {0xFF00};

    private final BatchRun run = new BatchRun(0, SpvExecutionModelGLCompute, String::valueOf);
    private final Releases flag = new Releases();
    private HappensBefore order;
    private LocationOrder locations;

    HappensBeforeTest() {
        start(true);
    }

    private void start(boolean vulkanModel) {
        Synchronization synchronization = new Synchronization(vulkanModel, true, true, 7);
        order = new HappensBefore(synchronization, new LaneGroups(64, 4, 8), run);
        locations = new LocationOrder(order, synchronization);
        order.start(run);
    }

    private static AccessSite site(Form form, Coherence coherence, int semantics) {
        return new AccessSite(
                Origin.NONE,
                form,
                4,
                coherence,
                semantics,
                form != Form.WRITE && form != Form.ATOMIC_STORE,
                form.atomic,
                AccessSite.Update.NONE,
                null,
                null);
    }

    private static long[] only(int lane) {
        return new long[] {1L << lane};
    }

    private Earlier made(Form form, int lane, Coherence coherence) {
        return new Earlier(site(form, coherence, 0), MemorySemantics.BUFFER, run, lane, order.time());
    }

    private Earlier write(int lane, Coherence coherence) {
        return made(Form.WRITE, lane, coherence);
    }

    private Verdict read(int lane, Coherence coherence, Earlier earlier) {
        return locations.judge(earlier, site(Form.READ, coherence, 0), lane);
    }

    private void atomic(Form form, int lane, int semantics) {
        if (MemorySemantics.releases(semantics)) {
            order.beforeAtomicRelease(only(lane), DEVICE, semantics);
        }
        order.signal(lane, site(form, COHERENT, semantics), MemorySemantics.BUFFER, flag);
    }

    private void fence(long[] lanes, int scope, int semantics) {
        order.release(lanes, scope, semantics);
        order.acquire(lanes, scope, semantics);
    }

    private void barrier(long[] lanes, int execution, int scope, int semantics) {
        order.release(lanes, scope, semantics);
        order.meet(lanes, LIVE, execution);
        order.acquire(lanes, scope, semantics);
        order.left(lanes, LIVE);
    }

    @Test
    void onlyProgramOrderHoldsByItself() {
        Earlier data = write(0, COHERENT);

        assertEquals(Verdict.ORDERED, read(0, PRIVATE, data));
        assertEquals(Verdict.UNORDERED, read(1, COHERENT, data));
    }

    @Test
    void aReleaseAndAnAcquireOrderWhatCameBeforeTheRelease() {
        Earlier before = write(0, COHERENT);
        atomic(Form.ATOMIC_STORE, 0, RELEASE | BUFFERS);
        Earlier after = write(0, COHERENT);
        atomic(Form.ATOMIC_READ, 8, ACQUIRE | BUFFERS);

        assertEquals(Verdict.ORDERED, read(8, COHERENT, before));
        assertEquals(Verdict.UNORDERED, read(8, COHERENT, after));
        assertEquals(Verdict.UNORDERED, read(9, COHERENT, before));
    }

    @Test
    void bothSidesMustNameTheStorageClass() {
        Earlier data = write(0, COHERENT);
        atomic(Form.ATOMIC_STORE, 0, RELEASE | IMAGES);
        atomic(Form.ATOMIC_READ, 8, ACQUIRE | BUFFERS);
        assertEquals(Verdict.UNORDERED, read(8, COHERENT, data));

        atomic(Form.ATOMIC_STORE, 0, RELEASE | BUFFERS);
        atomic(Form.ATOMIC_READ, 8, ACQUIRE | IMAGES);
        assertEquals(Verdict.NOT_ACQUIRED, read(8, COHERENT, data));
    }

    @Test
    void barriersWorkThroughRelaxedAtomicsWithinEachOthersScopes() {
        Earlier data = write(0, COHERENT);
        fence(only(0), WORKGROUP, RELEASE | BUFFERS);
        atomic(Form.ATOMIC_STORE, 0, 0);
        for (int lane : new int[] {4, 8}) {
            atomic(Form.ATOMIC_READ, lane, 0);
            fence(only(lane), DEVICE, ACQUIRE | BUFFERS);
        }
        assertEquals(Verdict.ORDERED, read(4, COHERENT, data));
        assertEquals(Verdict.UNORDERED, read(8, COHERENT, data));

        fence(only(0), DEVICE, RELEASE | BUFFERS);
        atomic(Form.ATOMIC_STORE, 0, 0);
        atomic(Form.ATOMIC_READ, 8, 0);
        fence(only(8), WORKGROUP, ACQUIRE | BUFFERS);
        assertEquals(Verdict.NOT_ACQUIRED, read(8, COHERENT, data));
        fence(only(8), DEVICE, ACQUIRE | BUFFERS);
        assertEquals(Verdict.ORDERED, read(8, COHERENT, data));
    }

    @Test
    void anUpdateContinuesAReleaseSequenceAndAStoreEndsIt() {
        Earlier data = write(0, COHERENT);
        atomic(Form.ATOMIC_STORE, 0, RELEASE | BUFFERS);
        atomic(Form.ATOMIC_UPDATE, 4, 0);
        atomic(Form.ATOMIC_READ, 8, ACQUIRE | BUFFERS);
        atomic(Form.ATOMIC_STORE, 0, 0);
        atomic(Form.ATOMIC_READ, 16, ACQUIRE | BUFFERS);

        assertEquals(Verdict.ORDERED, read(8, COHERENT, data));
        assertEquals(Verdict.UNORDERED, read(16, COHERENT, data));
    }

    @Test
    void orderIsTransitiveAcrossScopes() {
        Earlier data = write(4, COHERENT);
        barrier(FIRST_WORKGROUP, WORKGROUP, WORKGROUP, BOTH | BUFFERS);
        atomic(Form.ATOMIC_STORE, 0, RELEASE | BUFFERS);
        atomic(Form.ATOMIC_READ, 8, ACQUIRE | BUFFERS);
        barrier(SECOND_WORKGROUP, WORKGROUP, WORKGROUP, BOTH | BUFFERS);

        assertEquals(Verdict.ORDERED, read(12, COHERENT, data));
    }

    @Test
    void aControlBarrierNeedsAReleaseBeforeItAndAnAcquireAfterIt() {
        Earlier fenced = write(0, COHERENT);
        Earlier unfenced = write(1, COHERENT);
        fence(only(0), WORKGROUP, RELEASE | BUFFERS);
        barrier(FIRST_WORKGROUP, WORKGROUP, WORKGROUP, 0);
        assertEquals(Verdict.NOT_ACQUIRED, read(4, COHERENT, fenced));

        fence(FIRST_WORKGROUP, WORKGROUP, ACQUIRE | BUFFERS);
        assertEquals(Verdict.ORDERED, read(4, COHERENT, fenced));
        assertEquals(Verdict.NOT_RELEASED, read(4, COHERENT, unfenced));
    }

    @Test
    void aSubgroupBarrierJoinsOnlyTheLanesThatMeetAtIt() {
        Earlier data = write(0, COHERENT);
        barrier(new long[] {0b1111_0011}, SUBGROUP, SUBGROUP, BOTH | BUFFERS);
        barrier(new long[] {0b1100}, SUBGROUP, SUBGROUP, BOTH | BUFFERS);

        assertEquals(Verdict.ORDERED, read(1, COHERENT, data));
        assertEquals(Verdict.UNORDERED, read(2, COHERENT, data));
        assertEquals(Verdict.UNORDERED, read(4, COHERENT, data));
    }

    @Test
    void aWriteMustBeMadeAvailableAndThenVisible() {
        Earlier data = write(0, NON_PRIVATE);
        atomic(Form.ATOMIC_STORE, 0, RELEASE | BUFFERS);
        atomic(Form.ATOMIC_READ, 8, ACQUIRE | VISIBLE | BUFFERS);
        assertEquals(Verdict.NOT_AVAILABLE, read(8, COHERENT, data));

        atomic(Form.ATOMIC_STORE, 0, RELEASE | AVAILABLE | BUFFERS);
        atomic(Form.ATOMIC_READ, 8, ACQUIRE | BUFFERS);
        assertEquals(Verdict.NOT_VISIBLE, read(8, NON_PRIVATE, data));
        assertEquals(Verdict.ORDERED, read(8, COHERENT, data));
        assertEquals(Verdict.ORDERED, locations.judge(data, site(Form.WRITE, NON_PRIVATE, 0), 8));

        fence(only(8), DEVICE, ACQUIRE | VISIBLE | BUFFERS);
        assertEquals(Verdict.ORDERED, read(8, NON_PRIVATE, data));
        assertEquals(Verdict.PRIVATE, read(8, PRIVATE, data));
    }

    @Test
    void aReadNeedsNoAvailabilityButMustNotBePrivate() {
        Earlier shared = made(Form.READ, 0, NON_PRIVATE);
        Earlier own = made(Form.READ, 0, PRIVATE);
        barrier(FIRST_WORKGROUP, WORKGROUP, WORKGROUP, BOTH | BUFFERS);

        assertEquals(Verdict.ORDERED, locations.judge(shared, site(Form.WRITE, NON_PRIVATE, 0), 4));
        assertEquals(Verdict.PRIVATE, locations.judge(own, site(Form.WRITE, NON_PRIVATE, 0), 4));
    }

    @Test
    void availabilityAndVisibilityChainThroughTheWorkgroup() {
        Earlier chained = write(4, IN_WORKGROUP);
        Earlier unavailable = write(5, NON_PRIVATE);
        barrier(FIRST_WORKGROUP, WORKGROUP, WORKGROUP, BOTH | BUFFERS);
        atomic(Form.ATOMIC_STORE, 0, RELEASE | AVAILABLE | BUFFERS);
        atomic(Form.ATOMIC_READ, 8, ACQUIRE | VISIBLE | BUFFERS);
        barrier(SECOND_WORKGROUP, WORKGROUP, WORKGROUP, BOTH | BUFFERS);

        assertEquals(Verdict.ORDERED, read(12, IN_WORKGROUP, chained));
        assertEquals(Verdict.NOT_VISIBLE, read(12, NON_PRIVATE, chained));
        assertEquals(Verdict.NOT_AVAILABLE, read(12, COHERENT, unavailable));
    }

    @Test
    void outsideTheMemoryModelAFenceAndAFlagHandOverWhatIsCoherent() {
        start(false);
        Earlier coherent = write(4, COHERENT);
        Earlier cached = write(4, NON_PRIVATE);
        Earlier narrow = write(5, COHERENT);
        fence(only(4), DEVICE, BOTH | BUFFERS);
        fence(only(5), WORKGROUP, BOTH | BUFFERS);
        barrier(FIRST_WORKGROUP, WORKGROUP, WORKGROUP, 0);
        atomic(Form.ATOMIC_UPDATE, 0, 0);
        atomic(Form.ATOMIC_UPDATE, 8, 0);

        assertEquals(Verdict.ORDERED, read(0, NON_PRIVATE, cached));
        assertEquals(Verdict.ORDERED, read(8, COHERENT, coherent));
        assertEquals(Verdict.NOT_AVAILABLE, read(8, COHERENT, cached));
        assertNotEquals(Verdict.ORDERED, read(8, COHERENT, narrow));
    }
}

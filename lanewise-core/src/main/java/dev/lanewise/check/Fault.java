package dev.lanewise.check;

import dev.lanewise.report.Finding;
import java.util.List;

/** A finding of the checks, with the invocations that took part in its first occurrence. */
public record Fault(Finding finding, List<Participant> participants) {
    /**
     * One invocation's part in a fault.
     *
     * @param role a word or two for a legend, such as "writes" or "waits"
     * @param description as in "invocation (3,0,0) of workgroup (1,0,0)"
     * @param workgroup its place in the grid, X varying fastest; 0 in a stage without workgroups
     * @param localIndex its {@code LocalInvocationIndex}; -1 in a stage without workgroups
     */
    public record Participant(String role, String description, long workgroup, int localIndex) {}
}

/** What the lanes of a subgroup do together: subgroup operations and cooperative matrices. */
package dev.lanewise.lower.subgroup;

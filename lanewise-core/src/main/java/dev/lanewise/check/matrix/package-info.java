/**
 * The rules of cooperative matrices. Their loads and stores reach the other checks as plain accesses, one for each element.
 */
package dev.lanewise.check.matrix;

/** The ways in and out of a pipeline for an application. */
package dev.millrace.elements;

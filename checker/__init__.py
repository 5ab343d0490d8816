"""The trusted base: checks certificates with the standard library and integers alone.

Start reading at `verdict.py`. docs/proofs.md justifies each rule.
"""

"""A line in a medic's own words, read in three stages.

1. Mark (`mark`, `numbers`): label each span from the vocabulary and from this incident's names.
2. Fit (`fit`, and a module for each subject): match each clause to something that can happen, which
   gives the short line or command that records it.
3. Account (`account`, `readings`): a word that matters is used, or is plainly description.
   Otherwise the line is fitted once for each answer, and the user picks among the results.
"""

"""First names that may be one person's, such as Bill and William."""

_GROUPS = """abigail abby, alexander alex, andrew andy drew, anthony tony, barbara barb,
    benjamin ben, charles charlie chuck, christopher chris, cynthia cindy, daniel dan danny,
    david dave, deborah deb debbie, donald don, edward ed eddie ted,
    elizabeth beth betsy betty liz lizzie, francisco paco pancho, gregory greg, guadalupe lupe,
    guillermo memo, henry hank, jacob jake, james jim jimmy, jeffrey jeff, jennifer jen jenny,
    jessica jess, jesus chuy, john jack johnny, jose pepe, joseph joe joey, joshua josh,
    katherine catherine cathy kate kathryn kathy katie, kenneth ken kenny, kimberly kim,
    lawrence larry, margaret maggie meg peggy, matthew matt, michael mike mikey, nicholas nick,
    pamela pam, patricia patty trish, peter pete, rebecca becky, richard dick rich rick ricky,
    robert bob bobby rob, ronald ron, samuel sam, sandra sandy, stephen steve steven, susan sue,
    thomas tom tommy, timothy tim, victoria tori vicky, william bill billy liam will,
    zachary zach zack"""
_FULL_NAMES = {name: group.split()[0] for group in _GROUPS.split(",") for name in group.split()}


def full_name(word: str) -> str:
    """Both are in lower case. A word that is no nickname is returned as it is."""
    return _FULL_NAMES.get(word, word)

"""The three stages in which TBDY-2018 chapter 13 designs and checks a tall building."""
